using static Portfolio.Functional.Properties.Face;

namespace Portfolio.Functional.Properties;

/// <summary>On tables too large to prove, the search does as well as the plainest one that a user could write.</summary>
public class AgainstExchanges
{
    private const int Restarts = 3;

    private static readonly int Cases = Environment.GetEnvironmentVariable("PORTFOLIO_LONG") == "1" ? 8 : 1;

    public enum Data
    {
        HeavyTails,
        RareJackpots,
        UnevenRows,
        FewRows,
        LargeOffset,
    }

    public enum Wanted
    {
        Mean,
        Tail,
        WorstCase,
        RareTarget,
        Regret,
        WorstRegret,
    }

    // To save time, a short run states each table in one way, as sums or as a score in turn.
    public static TheoryData<Data, Wanted, bool> Table()
    {
        TheoryData<Data, Wanted, bool> table = [];
        foreach (var data in Enum.GetValues<Data>())
        foreach (var wanted in Enum.GetValues<Wanted>())
        foreach (var scored in Cases > 1 ? [false, true] : new[] { ((int)data + (int)wanted) % 2 == 0 })
            table.Add(data, wanted, scored);
        return table;
    }

    [Theory]
    [MemberData(nameof(Table))]
    public void The_search_is_within_a_hundredth_of_exchanges_and_no_worse_than_one_solution(
        Data data,
        Wanted wanted,
        bool scored
    )
    {
        foreach (var number in Range(Cases))
        {
            var seed = new Seed((ulong)number).Split((int)data).Split((int)wanted);
            var (table, k) = (Choice.Of(data, wanted, seed), 2 + (int)(seed.Bits(2) % 3));

            // The claim is for the usual effort, and most cases meet it with a tenth. For a score's worst case, a tenth is too few calls.
            var effort = scored && wanted == Wanted.WorstCase ? Effort.Normal : Effort.Quick;
            var solved = table.State(scored).Search(k, seed, new() { Effort = effort, Threads = 1 }).Ok();
            var better = Risks.Better(table.Objective);
            var found = table.Merit(solved.Portfolio);
            Assert.Equal(k, solved.Portfolio.Length);
            Assert.Equal(better * found, solved.Result.Value.Mean, 1e-6);

            var (plain, single) = (table.Exchanged(k, seed), table.Exchanged(1, seed));
            var unit = wanted == Wanted.RareTarget ? plain : table.Spread;
            Assert.True(
                found >= plain - 0.01 * unit - 1e-9,
                $"Case {number}, k = {k}: {found} is {(plain - found) / unit:P1} behind {plain}."
            );
            single.AtMost(found, 1e-6);
            (better * solved.Result.Single.Mean).AtMost(found, 1e-6);
        }
    }

    /// <summary>Choose so many elements, on weighted rows. Values are positive, so no smaller set could help.</summary>
    private sealed record Choice(int Size, double[][] Rows, double[] Chances, Objective Objective)
    {
        private int[] Elements => Range(Rows[0].Length);

        /// <summary>The mean distance of a solution's score from its row's mean, which no offset changes and no outlier swamps.</summary>
        public double Spread =>
            Range(Rows.Length)
                .Sum(s =>
                {
                    var mean = Size * Rows[s].Average();
                    return Chances[s]
                        * Elements
                            .Chunk(Size)
                            .Where(set => set.Length == Size)
                            .Average(set => Math.Abs(set.Sum(e => Rows[s][e]) - mean));
                });

        private double[] Hindsight => field ??= Array.ConvertAll(Rows, row => row.OrderDescending().Take(Size).Sum());

        public static Choice Of(Data data, Wanted wanted, Seed seed)
        {
            var (count, size) = (20 + (int)(seed.Bits(0) % 21), 4 + (int)(seed.Bits(1) % 3));
            double Value(int s, int e)
            {
                var (level, width, u) = (
                    seed.Split(3).Uniform(e),
                    0.5 + seed.Split(4).Uniform(e),
                    seed.Split(5).Split(s).Uniform(e)
                );
                return data switch
                {
                    Data.HeavyTails => level + width / Math.Pow(1 - u, 1 / 1.5),
                    Data.RareJackpots => u < 0.02 ? 60 * width : level + u,
                    Data.LargeOffset => 1e6 + level + 4 * width * u,
                    _ => level + 4 * width * u,
                };
            }
            var rows = Array.ConvertAll(Range(data == Data.FewRows ? 8 : 80), s =>
                Array.ConvertAll(Range(count), e => Value(s, e))
            );
            var weights = Array.ConvertAll(Range(rows.Length), s =>
                data == Data.UnevenRows ? Math.Pow(1000, seed.Split(6).Uniform(s)) : 1
            );
            var table = new Choice(
                size,
                rows,
                Array.ConvertAll(weights, weight => weight / weights.Sum()),
                Objective.Maximize
            );
            return new(
                size,
                rows,
                table.Chances,
                wanted switch
                {
                    Wanted.Tail => Objective.Maximize.WithTail(0.05),
                    Wanted.WorstCase => Objective.Maximize.WithTail(0),

                    // In three rows of four, no solution at all reaches it.
                    Wanted.RareTarget => Objective.Maximize.WithTarget(
                        table.Hindsight.Order().Skip(3 * rows.Length / 4 - 1).Take(2).Average()
                    ),
                    Wanted.Regret => Objective.Maximize.WithRegret(Regret.Absolute),
                    Wanted.WorstRegret => Objective.Maximize.WithRegret(Regret.Absolute).WithTail(0),
                    _ => Objective.Maximize,
                }
            );
        }

        public Face State(bool scored)
        {
            var names = Array.ConvertAll(Elements, Name);
            if (!scored)
                return Face.Of(
                    Problem
                        .Create(
                            Matroid.Uniform(names, Size).Ok(),
                            Distribution.Scenarios(names, Rows, Chances).Ok(),
                            Objective
                        )
                        .Ok()
                );

            int[] Top(Func<int, double> weight) => [.. Elements.OrderByDescending(weight).Take(Size).Order()];
            int[] Step(int[] set, Seed seed)
            {
                var added = (int)(seed.Uniform(0) * names.Length);
                if (set.Contains(added))
                    return set;
                int[] changed = [.. set];
                changed[(int)(seed.Uniform(1) * Size)] = added;
                Array.Sort(changed);
                return changed;
            }
            var problem = Problem
                .Scored(Space.Searched(seed => Top(e => seed.Uniform(e)), Step), Rows, Total, Objective)
                .Bind(unweighted => unweighted.WithWeights(Chances))
                .Ok();

            // Only a regret gets this help, since it has no meaning without each row's optimum.
            if (Objective.Regret is not null)
                problem = problem.WithBestResponse(
                    rows => Top(e => rows.Sum(row => row.Weight * row.Scenario[e])),
                    exact: true
                );
            return Face.Of(problem, set => set, set => set);
        }

        /// <summary>The value by definition, signed so that more is better.</summary>
        public double Merit(int[][] portfolio) =>
            Risks.Better(Objective) * Risks.Value(portfolio.Select(Scores), [Hindsight], Chances, Objective);

        /// <summary>From a few random starts, exchanges one element of one solution for as long as that helps.</summary>
        public double Exchanged(int k, Seed seed) =>
            Range(Restarts)
                .Max(restart =>
                {
                    var sets = Array.ConvertAll(Range(k), j =>
                        Elements.OrderBy(e => seed.Split(7 + restart).Split(j).Uniform(e)).Take(Size).ToArray()
                    );
                    var scores = Array.ConvertAll(sets, Scores);
                    var (merit, before) = (Quickly(scores), double.NegativeInfinity);
                    while (merit > before)
                    {
                        before = merit;
                        foreach (var j in Range(k))
                        foreach (var at in Range(Size))
                        foreach (var added in Elements.Where(e => !sets[j].Contains(e)))
                        {
                            var (dropped, old) = (sets[j][at], scores[j]);
                            sets[j][at] = added;
                            scores[j] = Scores(sets[j]);
                            if (Quickly(scores) is var changed && changed > merit + 1e-7)
                                merit = changed;
                            else
                                (sets[j][at], scores[j]) = (dropped, old);
                        }
                    }
                    return Merit(sets);
                });

        private static double Total(int[] set, double[] row)
        {
            var total = 0.0;
            foreach (var e in set)
                total += row[e];
            return total;
        }

        private double[] Scores(int[] set) => Array.ConvertAll(Rows, row => Total(set, row));

        // The merit again, fast enough to search with. What the search ends with is valued by definition.
        private double Quickly(double[][] scores)
        {
            var (worths, chances) = (new double[Rows.Length], Chances.ToArray());
            for (var s = 0; s < worths.Length; s++)
            {
                foreach (var solution in scores)
                    worths[s] = Math.Max(worths[s], solution[s]);
                worths[s] = Objective.Target is { } target
                    ? (worths[s] >= target ? 1 : 0)
                    : worths[s] - (Objective.Regret is null ? 0 : Hindsight[s]);
            }
            var tail = Objective.Tail ?? 1;
            if (tail == 0)
                return worths.Min();
            if (tail < 1)
                Array.Sort(worths, chances);
            var (left, total) = (tail, 0.0);
            for (var s = 0; s < worths.Length && left > 0; left -= chances[s++])
                total += Math.Min(left, chances[s]) * worths[s];
            return total / tail;
        }
    }
}
