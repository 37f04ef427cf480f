using LanguageExt;

namespace Portfolio.Functional.Learning;

/// <summary>The past of a portfolio, for any problem on a table of scenarios.</summary>
/// <param name="history">The problem.</param>
/// <param name="k">The number of solutions.</param>
/// <param name="plan">Makes the caller's portfolio.</param>
internal sealed class PastScenarios<TSolution, TPlan>(
    History<TSolution> history,
    int k,
    Func<IReadOnlyList<TSolution>, TPlan> plan
) : IPast<TPlan>
    where TPlan : IReadOnlyList<TSolution>
{
    // A tree's cost grows with the solutions that it is grown on, and a few dozen show how rows differ.
    private const int MostCandidates = 64;

    // Each candidate from a large space is the best for a sample of the rows, of one of these sizes.
    private static readonly int[] SampleSizes = [1, 1, 4, 16];

    private const int MostQuickSolutions = 500;

    public IReadOnlyList<double> Weights => history.Weights;

    public IReadOnlyList<int> Groups => history.Groups;

    public Objective Objective => history.Objective;

    public int K => k;

    public bool IsQuick => history.Solutions?.Count <= MostQuickSolutions;

    public bool IsTimed => false;

    public Either<Failure, double[][]> Targets(Weighing rows, Seed seed, Crew crew) =>
        Candidates(rows, seed, crew)
            .Bind(candidates =>
                Outcomes.Each(candidates.Length, crew, j =>
                    history.Worths([candidates[j]], rows.Rows).Map(worths => worths.ToArray())
                )
            );

    public Either<Failure, TPlan> Usual(Weighing rows, Seed seed, CancellationToken cancellation) =>
        history.Choose(rows.Pairs, seed, start: null, cancellation).Map(plan);

    public Either<Failure, TPlan> SearchAgain(Weighing rows, TPlan usual, Seed seed, CancellationToken cancellation) =>
        ForTask(rows, seconds: 0, usual, seed, cancellation);

    public Either<Failure, TPlan> Single(Weighing rows, Seed seed, CancellationToken cancellation) =>
        history.ChooseSingle(rows.Pairs, seed, cancellation).Map(single => plan([single]));

    public Either<Failure, TPlan> ForTask(
        Weighing rows,
        double seconds,
        TPlan usual,
        Seed seed,
        CancellationToken cancellation
    ) => history.Choose(rows.Pairs, seed, usual, cancellation).Map(plan);

    public Either<Failure, IReadOnlyList<double>> Worths(TPlan plan, IEnumerable<int> rows, double seconds) =>
        history.Worths(plan, rows);

    private Either<Failure, TSolution[]> Candidates(Weighing rows, Seed seed, Crew crew) =>
        history.Solutions is { Count: <= MostCandidates } all
            ? all.ToArray()
            : Outcomes
                .Each(MostCandidates, crew, j =>
                {
                    var own = seed.Split(j);
                    var sample = Enumerable
                        .Range(0, SampleSizes[j % SampleSizes.Length])
                        .Select(draw => (rows.Rows[(int)(own.Uniform(draw) * rows.Rows.Length)], 1.0));
                    return history.ChooseSingle(sample, own, crew.Cancellation);
                })
                .Map(found => found.Distinct().ToArray());
}
