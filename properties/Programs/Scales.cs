using System.Text;
using Google.OrTools.ModelBuilder;
using Portfolio.Functional.OrTools;
using static System.FormattableString;

namespace Portfolio.Functional.Properties;

/// <summary>Programs with a big M or tiny coefficients, against enumeration and closed forms.</summary>
public class Scales
{
    public static TheoryData<double> Sizes => [1e3, 1e5, 2e6, 1e7, 1e8, 1e9, 1e10, 1e12, 1e14];

    // One machine does the jobs in some order, and each job costs its weight times the time at which it ends.
    [Theory]
    [MemberData(nameof(Sizes))]
    public void A_schedule_costs_what_the_best_order_does(double m)
    {
        foreach (var seed in Range(8).Select(trial => new Seed(1).Split(trial)))
        {
            var jobs = Range(3 + (int)(seed.Bits(-1) % 2));
            var (lengths, weights) = (Digits(seed.Split(0), jobs.Length), Digits(seed.Split(1), jobs.Length));
            var pairs = jobs.SelectMany(i => jobs.Where(j => j != i).Select(j => (i, j))).ToArray();
            string[] lines =
            [
                "min",
                .. jobs.Select(i => Invariant($"+ {weights[i]} c{i}")),
                "st",
                .. pairs.Select(p => Invariant($"c{p.i} - c{p.j} + {m} y{p.i}{p.j} <= {m - lengths[p.j]:F0}")),
                .. pairs.Where(p => p.i < p.j).Select(p => $"y{p.i}{p.j} + y{p.j}{p.i} = 1"),
                "bounds",
                .. jobs.Select(i => $"c{i} >= {lengths[i]}"),
                "binary",
                .. pairs.Select(p => $"y{p.i}{p.j}"),
                "end",
            ];
            double Least(int[] left) =>
                left.Length == 0
                    ? 0
                    : left.Min(last =>
                        weights[last] * left.Sum(i => lengths[i]) + Least([.. left.Where(i => i != last)])
                    );
            AssertOptimum(Least(jobs), string.Join('\n', lines));
        }
    }

    // Each town is served by the cheapest open depot. Amounts are whole or not, and a row may be divided by its M.
    [Theory]
    [MemberData(nameof(Sizes))]
    public void Depots_cost_what_the_best_set_does(double m)
    {
        foreach (var trial in Range(8))
        {
            var (seed, all) = (new Seed(2).Split(trial), Range(3));
            var (opening, demand) = (Digits(seed.Split(-1), 3), Digits(seed.Split(-2), 3));
            var costs = Array.ConvertAll(all, i => Digits(seed.Split(i), 3));
            var unit = trial % 4 < 2 || m > 1e10 ? 1 : 1 / m;
            string[] lines =
            [
                "min",
                .. all.Select(i =>
                    $"+ {3 * opening[i]} y{i}" + string.Concat(all.Select(j => $" + {costs[i][j]} x{i}{j}"))
                ),
                "st",
                .. all.Select(j => $"x0{j} + x1{j} + x2{j} >= {demand[j]}"),
                .. all.Select(i => Invariant($"{unit} x{i}0 + {unit} x{i}1 + {unit} x{i}2 - {unit * m} y{i} <= 0")),
                "general",
                .. all.Where(_ => trial % 2 == 0).Select(i => $"x{i}0 x{i}1 x{i}2"),
                "binary y0 y1 y2",
                "end",
            ];
            var least = Range(8)
                .Skip(1)
                .Select(Members)
                .Min(open => open.Sum(i => 3 * opening[i]) + all.Sum(j => demand[j] * open.Min(i => costs[i][j])));
            AssertOptimum(least, string.Join('\n', lines));
        }
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void A_big_M_excuses_no_broken_row(double m)
    {
        var row = Read(Invariant($"max\n y + x\nst\n link: x + {m} y <= {m}\nbinary\n y\nend"));
        Assert.Contains("link", row.Violation([1, 0.001]));
        Assert.Null(row.Violation([1, 0]));
    }

    [Theory]
    [InlineData("1e-10", "bounds\n b <= 3e12", 300)]
    [InlineData("1e-10", " b <= 3e12", 300)]
    [InlineData("1e-13", " b + c <= 2e14", 20)]
    [InlineData("1e-10", "bounds\n b <= 3e12\ngeneral\n b", 300)]
    [InlineData("1e-10", "bounds\n b <= 3.5e10\ngeneral\n a", 3)]
    [InlineData("1e-40", "binary\n b", 0)]
    public void A_tiny_coefficient_counts(string rate, string rest, double optimum) =>
        AssertOptimum(optimum, $"max\n a\nst\n a - {rate} b <= 0\n{rest}\nend");

    [Fact]
    public void A_coefficient_that_no_scaling_saves_is_named() =>
        Assert.Contains(
            "'b' in the row 'r'",
            IntegerProgram.Read(Bytes("max\n a\nst\n r: a - 1e-40 b <= 0\ngeneral\n b\nend"), "p").Failed().Message
        );

    [Fact]
    public void A_users_own_solves_on_the_same_thread_neither_break_nor_are_broken()
    {
        var model = new Model();
        model.Maximize(3 * model.NewIntVar(0, 4, "n"));
        foreach (var threads in new[] { 2, 3 })
        {
            var own = new Google.OrTools.ModelBuilder.Solver("highs");
            own.SetSolverSpecificParameters($"threads={threads}\noutput_flag=false");
            Assert.Equal(SolveStatus.OPTIMAL, own.Solve(model));
            AssertOptimum(7.5, "max\n 3 x\nst\n 2 x <= 5\nend");
        }
    }

    [Fact]
    public void A_remembered_answer_costs_what_it_first_did()
    {
        var oracle = IntegerProgram.Read(Bytes("max\n x + y\nst\n x + 2 y <= 5\nend"), "p").Ok().Family.Oracle;
        Meter[] meters = [Meter.Unlimited, Meter.Unlimited];
        foreach (var meter in meters)
            oracle.Solve(new([1, 3]) { Thorough = true }, meter);
        Assert.True(meters[0].Spent > 0);
        Assert.Equal((meters[0].Spent, meters[0].CallsMade), (meters[1].Spent, meters[1].CallsMade));
    }

    private static int[] Digits(Seed seed, int count) =>
        Array.ConvertAll(Range(count), i => 1 + (int)(9 * seed.Uniform(i)));

    private static MemoryStream Bytes(string text) => new(Encoding.UTF8.GetBytes(text));

    private static LinearProgram Read(string text) => ProgramFile.Read(Bytes(text), "p", asked: null).Ok();

    // A whole solve goes on to a proof, and a search's call does not.
    private static void AssertOptimum(double optimum, string text)
    {
        var program = IntegerProgram.Read(Bytes(text), "p").Ok();
        var costs = Distribution.Normal(program.Family.Elements, program.Coefficient, _ => 1).Ok();
        var result = Solver.Solve(Problem.Create(program.Family, costs, program.Objective).Ok(), 1, new(1)).Ok();
        Assert.Equal(optimum, result.Value.Mean, 1e-4);
        Assert.Equal(optimum, result.Bound.Value, 1e-4);
        var sign = program.Objective.Sense == Sense.Maximize ? 1 : -1;
        double[] weights = [.. program.Family.Elements.Select(name => sign * program.Coefficient(name))];
        var brief = program.Family.Oracle.Solve(new(weights) { Thorough = false }, Meter.Unlimited);
        Assert.Equal(sign * optimum, brief.Point!.Total(weights), 1e-4);
    }
}
