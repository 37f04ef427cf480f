using System.IO.Compression;
using System.Text;

namespace Portfolio.Functional.Tests;

/// <summary>MPS files, against optima worked by hand.</summary>
public class Programs : Sandbox
{
    // Minimises 5a + 3b + 4c, where a + b + c is at least 2.
    private const string Mps =
        "NAME t\nROWS\n N z\n G r\nCOLUMNS\n m 'MARKER' 'INTORG'\n a z 5 r 1\n b z 3 r 1\n c z 4 r 1\n m 'MARKER' 'INTEND'\nRHS\n s r 2\nENDATA\n";

    [Theory]
    [InlineData("NAME", "NAME", 7)]
    [InlineData("ROWS", "OBJSENSE\n MAX\nROWS", 12)]
    [InlineData("ROWS", "OBJSENSE MAXIMIZE\nROWS", 12)]
    [InlineData("NAME", "*SENSE:Maximize\nNAME", 12)]
    [InlineData("ENDATA", "RANGES\n s r 0.5\nOBJSENSE\nMAX\nENDATA", 9)]
    [InlineData("s r 2", "r 2 z -10", 17)]
    [InlineData("ENDATA", "BOUNDS\n UP s a 1\n BV s b\n FX s c 0\nENDATA", 8)]
    [InlineData("ENDATA", "BOUNDS\n LO a 1\n UI a 1\nENDATA", 8)]
    [InlineData("RHS\n s r 2", " y r 1\nRHS\n s r 2.25\nBOUNDS\n UP s y 1.3", 3)]
    [InlineData("\n", "\r\n", 7)]
    public void Each_section_is_honoured(string old, string replacement, double optimum) =>
        Assert.Equal(
            optimum,
            Run($"solve program {Write("x.mps", Mps.Replace(old, replacement))} -k 1 --json").Mean,
            1e-9
        );

    [Fact]
    public void A_fixed_file_may_be_gzipped_and_have_spaces_in_its_names()
    {
        using var packed = new MemoryStream();
        using (var zip = new GZipStream(packed, CompressionMode.Compress))
            zip.Write(
                Encoding.ASCII.GetBytes(
                    "NAME\nROWS\n N  all cost\nCOLUMNS\n    my var    all cost            -2\nBOUNDS\n BV set       my var\nENDATA\n"
                )
            );
        Assert.Equal(["my var"], Run("solve program - -k 1 --json", packed.ToArray()).Solutions.Single());
    }

    [Theory]
    [InlineData("b z 3", "b z three", 2, "line 8: 'three' is not a number")]
    [InlineData("c z 4 r", "c z 4 q", 2, "line 9: there is no row 'q'")]
    [InlineData("ENDATA", "", 2, "cut short")]
    [InlineData("ENDATA", "SOS\nENDATA", 2, "SOS is not supported")]
    [InlineData("s r 2", "s r 4", 3, "has no solution")]
    [InlineData("ENDATA", "BOUNDS\n UP s a 4\nENDATA", 2, "not binary: 'a'")]
    [InlineData("INTORG", "INTEND", 2, "no binary variables")]
    [InlineData("NAME t", "Minimize", 2, "glpsol")]
    public void A_fault_is_named(string old, string replacement, int status, string message)
    {
        var ran = Run($"solve program {Write("x.mps", Mps.Replace(old, replacement))} -k 1");
        Assert.Equal(status, ran.Status);
        Assert.Contains(message, ran.Error);
    }

    [Theory]
    [InlineData("--scenarios", "scenario,a\n1,1\n2,9\n", 2, (4 + 7) / 2.0)]
    [InlineData("--scenarios", "scenario,id,value\n1,a,1\n2,a,9\n", 2, (4 + 7) / 2.0)]
    [InlineData("--projections", "id,mean\na,1\n", 1, 4)]
    public void A_variable_that_is_omitted_keeps_its_coefficient(string flag, string text, int k, double value) =>
        Assert.Equal(
            value,
            Run($"solve program {Write("x.mps", Mps)} {flag} {Write("v.csv", text)} -k {k} --json").Mean,
            1e-9
        );

    [Fact]
    public void A_target_includes_the_constant_and_a_saved_solution_is_checked()
    {
        Write("x.mps", Mps.Replace("s r 2", "s r 2 z -10"));
        Assert.Equal(1, Run("solve program x.mps --target 17 -k 1 --out best.json --report r.html --json").Mean);
        Assert.Equal(0, Run("evaluate program x.mps --target 16.5 --portfolio best.json --json").Mean);
        Assert.Contains(
            "breaks the row 'r'",
            Run($"evaluate program x.mps --portfolio {Write("p.csv", "solution,id\n1,a\n")}").Error
        );
    }
}
