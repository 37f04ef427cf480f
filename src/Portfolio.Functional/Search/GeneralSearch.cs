namespace Portfolio.Functional;

/// <summary>
/// The search for any family, distribution and objective. Several portfolios improve side by side; each round takes a fresh
/// and larger sample, drops the worse portfolios on it, and gives their work to the rest. A small table is used whole.
/// </summary>
internal sealed class GeneralSearch(
    Instance instance,
    Admission admission,
    ScenarioModel? table,
    Seed seed,
    Workers workers
)
{
    /// <summary>Whether to keep close to the start: few rounds, on large samples and a wide slope, with no other start.</summary>
    public bool Refines { get; init; }

    private Sample Whole => field ??= table!.Whole(workers);

    /// <param name="start">An admissible portfolio.</param>
    /// <param name="work">The work for each of two threads.</param>
    /// <param name="pool">If the oracle is rationed: what it has returned so far.</param>
    /// <param name="calls">The calls that it may still be given.</param>
    public IEnumerable<Round> Run(int[][] start, double work, SolutionPool? pool, int calls)
    {
        var (plan, scale) = (
            new SearchPlan(instance, table, start, work, Refines),
            instance.Scale(start, seed.Split(-3))
        );
        var family = pool?.Oracle() ?? instance.Oracle;
        SolutionList[] members =
        [
            start,
            .. workers.Map(plan.Starters - 1, i =>
                admission.IsFree && !Refines
                    ? Seeding.Portfolio(instance, family, start.Length, seed.Split(-2).Split(i), Workers.One)
                    : start
            ),
        ];
        for (int round = 0, unchanged = 0; round < plan.Rounds && (round == 0 || !workers.Cancelled); round++)
        {
            var (seeds, held) = (seed.Split(round), members[0]);
            var sample = plan.Draws(round) is { } draws ? instance.Model.Draw(draws, seeds.Split(-1), workers) : Whole;
            var open = instance.Goal.Open(
                new(instance.Model, sample, scale, Refines ? 0 : plan.Progress(round), seeds.Split(-2))
                {
                    Noise = Refines ? SearchPlan.MinimumGain(scale, start.Length, sample.Count) : 0,
                },
                workers
            );
            SearchState Scored(int[][] member, double allowed = double.PositiveInfinity) =>
                open(member, workers.Meter(allowed));

            if (plan.Portfolios(round) < members.Length)
                members = Best(
                    members,
                    workers.Map(members.Length, i => Scored(members[i]).Value()),
                    plan.Portfolios(round)
                );
            if (pool is not null)
            {
                // Once the best portfolio is at rest, the calls go on a shaken copy, whose answers the others may then use.
                var asking = unchanged > 0 ? members.Length - 1 : 0;
                var member = Scored(asking == 0 ? members[0] : pool.Shaken(members[0], new(seeds.Split(-4))));
                pool.Consult(
                    member,
                    (int)((long)calls * (round + 1) / plan.Rounds - (long)calls * round / plan.Rounds),
                    new(seeds.Split(-3)),
                    workers
                );
                (members[asking], family) = (member.Solutions(), pool.Oracle());
            }
            var improved = workers.Map(members.Length, i =>
            {
                var member = Scored(members[i], plan.Share * SearchPlan.Finalists / members.Length);
                new LocalSearch(instance, family, admission, member, new(seeds.Split(i))).Run(plan.Heat(round));
                return (Solutions: member.Solutions(), Value: member.Value());
            });

            members = Best(
                Array.ConvertAll(improved, member => member.Solutions),
                Array.ConvertAll(improved, member => member.Value),
                members.Length
            );
            unchanged = AreSame(members[0], held) ? unchanged + 1 : 0;

            // A rationed oracle has solutions still to give.
            var settled = pool is null && plan.IsSettled(round, unchanged, AreSame(members[0], members[1]));
            yield return new(settled ? 1 : (round + 1.0) / plan.Rounds, members[..SearchPlan.Finalists]);
            if (settled)
                yield break;
        }
    }

    private static bool AreSame(int[][] first, int[][] second) => first.ToHashSet(Sets.Comparer).SetEquals(second);

    private static SolutionList[] Best(SolutionList[] members, double[] values, int count) =>
        [.. Sets.Descending(values).Take(count).Select(i => members[i])];
}
