using LanguageExt;

namespace Portfolio.Functional;

/// <summary>
/// One solve's attempt to write its problem out as a table of solutions by outcomes, and what follows from that table. Each part
/// is made once, when first needed, because a proof, a start, a stage and a bound may all use it.
/// </summary>
internal sealed class Listing<TSolution>
    where TSolution : class, ISolution
{
    private readonly IProblem<TSolution> _problem;
    private readonly Admission _admission;
    private readonly SolveBudget _budget;
    private readonly Workers _workers;
    private readonly Lazy<Either<Failure, Enumeration<TSolution>>> _list;
    private readonly Lazy<TableRelaxation?> _relaxation;
    private readonly Lazy<AdmissibleChoice<TSolution>?> _choice;

    public Listing(
        IProblem<TSolution> problem,
        Admission admission,
        SolveBudget budget,
        Meter meter,
        Workers workers,
        Listing<TSolution>? larger = null
    )
    {
        (_problem, _admission, _budget, Meter, _workers) = (problem, admission, budget, meter, workers);
        _list = larger?._list ?? new(() => Enumerate(draws: null));

        // A bound on draws is never reported, and only guides the search.
        _relaxation = new(() =>
            List is null
                ? null
                : TableRelaxation.Settled(
                    List.Table,
                    problem.Entries.ToChoose(admission.K),
                    List.IsExact ? budget.Effort : budget.Effort / 10,
                    workers
                )
        );
        _choice = new(() => Choose(List));
    }

    /// <summary>What the oracle calls for listing are charged to.</summary>
    public Meter Meter { get; }

    /// <summary>The solutions and their table, or why the problem cannot be listed.</summary>
    public Either<Failure, Enumeration<TSolution>> Attempt => _list.Value;

    /// <summary>The same, or null.</summary>
    public Enumeration<TSolution>? List => Attempt.IsRight ? (Enumeration<TSolution>)Attempt : null;

    /// <summary>The same if some step has asked for it, and otherwise null.</summary>
    public Enumeration<TSolution>? ListIfMade => _list.IsValueCreated ? List : null;

    /// <summary>A good portfolio and a bound from that table. Both ignore any rules on the portfolio.</summary>
    public TableRelaxation? Relaxation => _relaxation.Value;

    /// <summary>That bound as a limit on the problem's optimum, if the problem has been listed.</summary>
    public Bound? Bound =>
        ListIfMade is { IsExact: true } list ? new(Relaxation!.Bound + list.Table.Offset, "lagrangian") : null;

    /// <summary>The best portfolio that branch and bound found on that table, under the rules on the portfolio.</summary>
    public AdmissibleChoice<TSolution>? Choice => _choice.Value;

    /// <summary>Whether branch and bound, on outcomes or on draws, has seen every portfolio that keeps the rules.</summary>
    public bool SawEveryPortfolio { get; private set; }

    /// <summary>The same as <see cref="Choice"/>, except that draws stand in for outcomes that are too many to list.</summary>
    public AdmissibleChoice<TSolution>? ChoiceOnDraws(Seed draws) =>
        Choice ?? (Enumerate(draws) is { IsRight: true } listed ? Choose((Enumeration<TSolution>)listed) : null);

    public Either<Failure, Enumeration<TSolution>> Enumerate(Seed? draws) =>
        _problem.List(_budget.Listing, Meter, _workers, draws);

    private AdmissibleChoice<TSolution>? Choose(Enumeration<TSolution>? list)
    {
        if (list is null)
            return null;
        var choice = AdmissibleChoice<TSolution>.Search(
            _problem,
            list,
            _admission,
            _workers.Meter(_budget.UncountedProof)
        );
        SawEveryPortfolio = choice.IsProved;
        return choice;
    }
}
