using System.Text;
using Portfolio.Functional.OrTools;

namespace Portfolio.Functional.Properties;

public class ProgramFiles
{
    [Law(200)]
    public void The_LP_and_MPS_forms_of_a_program_give_the_same_problem(Small small)
    {
        var written = RandomProgram.Of(small.Seed, 2 + small.Size, kinds: 3);
        foreach (var text in new[] { written.Lp(), written.Mps() })
        {
            var read = ProgramFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "p", asked: null).Ok();
            Assert.Equal((written.Sense, written.Constant), (read.Sense, read.Constant));
            Assert.Equal(written.Columns, read.Columns);
            Assert.Equivalent(written.Rows, read.Rows, strict: true);
            Assert.Single(read.Notices, notice => !notice.Contains("constant"));
        }
    }

    [Law(600)]
    public void A_damaged_file_gives_a_program_or_an_error_that_names_it(
        Small small,
        (byte At, byte With, byte How)[] changes
    )
    {
        var written = RandomProgram.Of(small.Seed, 4, kinds: 3);
        List<byte> bytes = [.. Encoding.UTF8.GetBytes(small.K % 2 == 0 ? written.Lp() : written.Mps())];
        foreach (var (at, with, how) in changes.Take(small.Size))
        {
            var place = at * bytes.Count / 256;
            var special = "+-<=:\n e9.*$\\[^0"u8[with % 16];
            if (how % 4 == 0)
                bytes.RemoveRange(place, Math.Min(1 + with % 12, bytes.Count - place - 1));
            else if (how % 4 == 1)
                bytes.Insert(place, special);
            else
                bytes[place] = how % 4 == 2 ? special : with;
        }
        var read = IntegerProgram.Read(new MemoryStream([.. bytes]), "damaged");
        Assert.True(read.IsRight || read.Failed().Message.StartsWith("damaged", StringComparison.Ordinal));
        Assert.True(changes.Length > 0 || read.IsRight);
    }

    [Law(300)]
    public void Any_bytes_give_a_program_or_an_error(byte[] bytes, bool asLp)
    {
        var read = IntegerProgram.Read(new MemoryStream([.. asLp ? "max\n"u8 : "ROWS\n"u8, .. bytes]), "noise");
        Assert.True(read.IsRight || read.Failed().Message.StartsWith("noise", StringComparison.Ordinal));
    }
}
