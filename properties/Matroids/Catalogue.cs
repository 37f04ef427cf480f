using System.Globalization;

namespace Portfolio.Functional.Properties;

/// <summary>Every matroid on up to eight elements.</summary>
public class Catalogue
{
    [ReferenceFact]
    public void Rank_duality_minors_feasibility_and_bounds_hold_on_all_2197()
    {
        var lines = File.ReadAllLines(Path.Combine(Folders.Reference, "matroids-to-8.csv"))[1..];
        Assert.Equal(2197, lines.Length);
        Parallel.For(0, lines.Length, index =>
        {
            var (cells, seed) = (lines[index].Split(','), new Seed((ulong)index));
            var (n, r) = (
                int.Parse(cells[0], CultureInfo.InvariantCulture),
                int.Parse(cells[1], CultureInfo.InvariantCulture)
            );
            // Colexicographic order is the order of the masks.
            int[] bases = [.. Range(1 << n).Where(set => int.PopCount(set) == r).Where((_, i) => cells[2][i] == '*')];
            var matroid = Matroid.FromBases(Range(n), bases.Select(Members)).Ok();
            var rank = Array.ConvertAll(Range(1 << n), set => bases.Max(basis => int.PopCount(basis & set)));
            Minors.Check(matroid, rank, (int)seed.Bits(-1) & ((1 << n) - 1), index % 4);

            var p = Array.ConvertAll(Range(n), e => Math.Round(5 * seed.Uniform(e)) / 5);
            var problem = Problem.Create(matroid, Distribution.Bernoulli(Range(n), e => p[e]).Ok()).Ok();
            var optimum = Optimum(bases.Select(Members), 2, Outcomes(p));
            Assert.All(Bounds.All(problem, 2, seed, 1).Ok(), bound => optimum.AtMost(bound.Value));
            var result = Solver
                .Solve(problem, 2, seed, new() { Method = index % 8 == 0 ? Method.Paper : Method.Auto, Threads = 1 })
                .Ok();
            Assert.All(result.Portfolio, solution => Assert.Equal(solution.Count, rank[Mask(solution)]));
            if (result.Method == Method.Auto)
                Assert.Equal(optimum, result.Value.Mean, 1e-9);
        });
    }
}
