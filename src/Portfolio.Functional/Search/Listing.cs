namespace Portfolio.Functional;

/// <summary>
/// One solve's attempt to write its problem out as a table of solutions by outcomes, and what follows from that table. Each part
/// is made once, when first needed, because a proof, a start, a stage and a bound may all use it.
/// </summary>
internal sealed class Listing
{
    private readonly Instance _instance;
    private readonly Admission _admission;
    private readonly SolveBudget _budget;
    private readonly Workers _workers;
    private readonly Lazy<Enumeration?> _list;
    private readonly Lazy<TableRelaxation?> _relaxation;
    private readonly Lazy<AdmissibleChoice?> _choice;

    public Listing(Instance instance, Admission admission, SolveBudget budget, Meter meter, Workers workers)
    {
        _instance = instance;
        _admission = admission;
        _budget = budget;
        _workers = workers;
        Meter = meter;
        _list = new(() => Enumerate(draws: null));
        _relaxation = new(Relax);
        _choice = new(() => Choose(List));
    }

    /// <summary>What the oracle calls for listing are charged to.</summary>
    public Meter Meter { get; }

    /// <summary>The solutions and their table, or null if the problem is too large to list.</summary>
    public Enumeration? List => _list.Value;

    /// <summary>The solutions if some step has listed them, and otherwise none.</summary>
    public SolutionList SolutionsIfListed => _list.IsValueCreated ? List?.Solutions ?? [] : [];

    /// <summary>A good portfolio and a bound from that table. Both ignore any rules on the portfolio.</summary>
    public TableRelaxation? Relaxation => _relaxation.Value;

    /// <summary>The same if some step has asked for it, and otherwise null.</summary>
    public TableRelaxation? RelaxationIfBuilt => _relaxation.IsValueCreated ? _relaxation.Value : null;

    /// <summary>The best portfolio that branch and bound found on that table, under the rules on the portfolio.</summary>
    public AdmissibleChoice? Choice => _choice.Value;

    /// <summary>Whether branch and bound, on outcomes or on draws, has seen every portfolio that keeps the rules.</summary>
    public bool SawEveryPortfolio { get; private set; }

    /// <summary>The same as <see cref="Choice"/>, except that draws stand in for outcomes that are too many to list.</summary>
    public AdmissibleChoice? ChoiceOnDraws(Seed draws) => Choice ?? Choose(Enumerate(draws));

    private Enumeration? Enumerate(Seed? draws)
    {
        var work = _admission.IsFree ? ListingLimits.InPassing : _budget.ListingUnderRules;
        var listed = Enumeration.Of(_instance, work, Meter, _workers, draws);
        return listed.IsRight ? (Enumeration)listed : null;
    }

    private TableRelaxation? Relax()
    {
        if (List is not { Table: { } table })
            return null;
        var toChoose = _instance.Entries.ToChoose(_admission.K);
        return TableRelaxation.Settled(
            table,
            toChoose,
            TableSchedule.FirstLook(table),
            TableSchedule.Bound(table, _budget.Effort),
            _workers
        );
    }

    private AdmissibleChoice? Choose(Enumeration? list)
    {
        if (list is null)
            return null;
        var choice = AdmissibleChoice.Search(_instance, list, _admission, _workers.Meter(_budget.ProofUnderRules));
        SawEveryPortfolio = choice.IsProved;
        return choice;
    }
}
