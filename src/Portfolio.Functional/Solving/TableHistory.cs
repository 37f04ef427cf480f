using LanguageExt;

namespace Portfolio.Functional;

/// <summary>A <see cref="History{TSolution}"/> of either public problem.</summary>
/// <typeparam name="TInner">The engine's solutions.</typeparam>
/// <typeparam name="TSolution">The caller's.</typeparam>
internal sealed class TableHistory<TInner, TSolution> : History<TSolution>
    where TInner : class, ISolution
{
    // Past either, scoring a list for every row costs more than the searches that it saves.
    private const int MostListed = 5000;
    private const double MostListedCells = 2e7;

    private readonly IProblem<TInner> _whole;
    private readonly int[] _places;
    private readonly int _k;
    private readonly SolveOptions _options;
    private readonly Lazy<TInner[]?> _list;
    private readonly Lazy<Dictionary<TInner, double[]>> _worths;

    /// <param name="whole">The problem under its own weights.</param>
    /// <param name="weights">Those weights, for each of the caller's rows.</param>
    /// <param name="places">Where each of the caller's rows is among the problem's, which may leave out those of no weight.</param>
    /// <param name="k">The number of solutions.</param>
    /// <param name="options">The method, the effort and the limits.</param>
    public TableHistory(IProblem<TInner> whole, double[] weights, int[] places, int k, SolveOptions options)
    {
        (_whole, _places, _k, _options) = (whole, places, k, options);
        Weights = new Frozen<double>(weights);
        var groupAt = whole.RowGroups!.SelectMany((rows, group) => rows.Select(row => (row, group))).ToDictionary();
        Groups = new Frozen<int>(places.Select(place => groupAt.GetValueOrDefault(place, -1)));

        var workers = new Workers(options.Threads);
        _list = new(() =>
            new SearchContext<TInner>(whole, k, default, options, workers).Listing.List?.All
                is { Length: <= MostListed } all
            && (double)all.Length * places.Length <= MostListedCells
                ? all
                : null
        );
        _worths = new(() =>
        {
            int[] rows = [.. places.Where(place => place >= 0)];
            TInner[] solutions = [.. _list.Value!.Union(whole.Entries.Kept<TInner>())];
            return solutions.ToDictionary(
                solution => solution,
                solution => whole.WorthsIn(rows, [solution], default, workers).Worths
            );
        });
    }

    public override IReadOnlyList<double> Weights { get; }

    public override IReadOnlyList<int> Groups { get; }

    public override Objective Objective => _whole.Objective;

    public override IReadOnlyList<TSolution>? Solutions =>
        !IsFloored && _list.Value is { } all ? field ??= new Frozen<TSolution>(all.Select(ToCaller)) : null;

    /// <summary>The part of a solve's effort that a choice gets.</summary>
    public required double Share { get; init; }

    /// <summary>Whether a limit on the mean allows other solutions under other weights.</summary>
    public required bool IsFloored { get; init; }

    /// <summary>The problem on some of the caller's rows, with weights and a warm start.</summary>
    public required Func<
        int[],
        double[],
        IEnumerable<TSolution>,
        Either<Failure, IProblem<TInner>>
    > Under { get; init; }

    public required Func<IEnumerable<TSolution>, Either<Failure, TInner[]>> Admit { get; init; }

    public required Func<TInner, TSolution> ToCaller { get; init; }

    /// <summary>The same for a whole portfolio, in which an entry's place may matter.</summary>
    public required Func<TInner[], IEnumerable<TSolution>> InPlaces { get; init; }

    private bool UsesList => _options.Method == Method.Auto && Solutions is not null;

    public override Either<Failure, IReadOnlyList<TSolution>> Choose(
        IEnumerable<(int Row, double Weight)> rows,
        Seed seed,
        IEnumerable<TSolution>? start = null,
        CancellationToken cancellation = default
    ) =>
        ChooseOn(
                rows,
                (picked, weights, workers) =>
                {
                    var entries = _whole.Entries;
                    if (UsesList && _whole.Rules.AreNone && entries.Partial == 0)
                        return entries.Fill(
                            AmongListed(picked, weights, entries.Kept<TInner>(), entries.ToChoose(_k), seed, workers)
                        );
                    return Under(picked, weights, _options.Method == Method.Auto ? start ?? [] : [])
                        .Bind(problem => Search(new(problem, _k, seed, _options, workers, Share)));
                },
                cancellation
            )
            .Map<IReadOnlyList<TSolution>>(portfolio => new Frozen<TSolution>(InPlaces(portfolio)));

    public override Either<Failure, TSolution> ChooseSingle(
        IEnumerable<(int Row, double Weight)> rows,
        Seed seed,
        CancellationToken cancellation = default
    ) =>
        ChooseOn(
                rows,
                (picked, weights, workers) =>
                    UsesList
                        ? AmongListed(picked, weights, kept: [], count: 1, seed, workers)
                        : Under(picked, weights, [])
                            .Bind(problem =>
                                Search(
                                    new(
                                        problem.Alone(),
                                        k: 1,
                                        seed,
                                        _options with
                                        {
                                            Method = Method.Auto,
                                        },
                                        workers,
                                        Share
                                    )
                                )
                            ),
                cancellation
            )
            .Map(single => ToCaller(single[0]));

    public override Either<Failure, IReadOnlyList<double>> Worths(
        IEnumerable<TSolution> portfolio,
        IEnumerable<int> rows
    )
    {
        int[] picked = [.. rows];
        return UserFunctionException.Catch(() =>
            Known(picked)
                .Bind(() => Admit(portfolio))
                .Bind<IReadOnlyList<double>>(solutions =>
                    solutions.Length == 0
                        ? Failure.Invalid("The portfolio has no solutions.")
                        : new Frozen<double>(
                            _whole.WorthsIn(_places.Pick(picked), solutions, default, Workers.One).Worths
                        )
                )
        );
    }

    // Finding out again that the solutions cannot be listed would take longer than the search.
    private Either<Failure, TInner[]> Search(SearchContext<TInner> context) =>
        (
            context is { Options.Method: Method.Auto, ToChoose: > 0 } && _list.Value is null
                ? Engine.Run(context, () => Planner.Unlisted(context.Problem.Plan(context.K, context.Workers), context))
                : FixedMethods.Run(context)
        ).Map(steps =>
        {
            var portfolio = context.WithoutRepeats(steps.Last().Best.Portfolio);
            context.Problem.Confirm(portfolio);
            return portfolio;
        });

    // Greedy and swaps, on the rows of a table that was scored once.
    private TInner[] AmongListed(int[] rows, double[] weights, TInner[] kept, int count, Seed seed, Workers workers)
    {
        TInner[] open = [.. _list.Value!.Except(kept)];
        if (count == 0 || open.Length <= count)
            return [.. open.Take(count)];
        var places = _places.Pick(rows);
        double[] Column(TInner solution) => _worths.Value[solution].Pick(places);
        var total = weights.Sum();
        var table = WorthTable.Of(
            Array.ConvertAll(weights, weight => weight / total),
            Array.ConvertAll(open, Column),
            Array.ConvertAll(kept, Column),
            Objective.Tail ?? 1
        );
        int[] chosen =
            count == 1
                ? [Sets.All(open.Length).MaxBy(column => table.Value([column]))]
                : new TableSearch(table, TableSearch.Brief(table), workers)
                    .Run([.. table.Greedy(count).Union(Sets.All(open.Length)).Take(count)], seed)
                    .Last()
                    .Best.Portfolio;
        return Array.ConvertAll(chosen, column => open[column]);
    }

    private Either<Failure, TInner[]> ChooseOn(
        IEnumerable<(int Row, double Weight)> rows,
        Func<int[], double[], Workers, Either<Failure, TInner[]>> choose,
        CancellationToken cancellation
    )
    {
        (int Row, double Weight)[] given = [.. rows.Where(row => row.Weight != 0)];
        var (picked, weights) = (Array.ConvertAll(given, row => row.Row), Array.ConvertAll(given, row => row.Weight));
        var stopped = Failure.GaveUp("The choice was stopped.");
        return Known(picked)
            .Weights(weights, picked.Length)
            .Require(picked.Length > 0, "No row has weight.", "weight")
            .Bind(() =>
                cancellation.IsCancellationRequested
                    ? stopped
                    : UserFunctionException.Catch(() => choose(picked, weights, new(1, cancellation)))
            )
            .Bind<TInner[]>(chosen => cancellation.IsCancellationRequested ? stopped : chosen);
    }

    private Checks Known(int[] rows)
    {
        var checks = new Checks();
        foreach (var row in rows.Where(row => row < 0 || row >= _places.Length || Weights[row] == 0).Take(1))
            checks.Add($"There is no row {row} with a weight of its own.", "row", row);
        return checks;
    }
}
