namespace Portfolio.Functional;

/// <summary>
/// One solve's attempts to write its problem out as a table of solutions by outcomes. Each is made once, when first needed,
/// because a proof, a start and a bound may all use it.
/// </summary>
internal sealed class Listing
{
    private readonly Instance _instance;
    private readonly Admission _admission;
    private readonly SolveBudget _budget;
    private readonly Workers _workers;
    private readonly Lazy<MedianRelaxation?> _relaxation;
    private readonly Lazy<AdmissibleChoice?> _choice;

    public Listing(Instance instance, Admission admission, SolveBudget budget, Meter meter, Workers workers)
    {
        _instance = instance;
        _admission = admission;
        _budget = budget;
        _workers = workers;
        Meter = meter;
        _relaxation = new(() => Bounds.Relax(instance, admission.K, meter));
        _choice = new(() => Choose(draws: null));
    }

    /// <summary>What the oracle calls for listing are charged to.</summary>
    public Meter Meter { get; }

    /// <summary>The k-median relaxation, or null if the problem is too large to list.</summary>
    public MedianRelaxation? Relaxation => _relaxation.Value;

    /// <summary>The same if some step has asked for it, and otherwise null.</summary>
    public MedianRelaxation? RelaxationIfBuilt => _relaxation.IsValueCreated ? _relaxation.Value : null;

    /// <summary>The best portfolio found under the rules on the portfolio, or null if the problem is too large to list.</summary>
    public AdmissibleChoice? Choice => _choice.Value;

    /// <summary>Whether branch and bound, on outcomes or on draws, has seen every portfolio that keeps the rules.</summary>
    public bool SawEveryPortfolio { get; private set; }

    /// <summary>The same as <see cref="Choice"/>, except that draws stand in for outcomes that are too many to list.</summary>
    public AdmissibleChoice? ChoiceOnDraws(Seed draws) => Choice ?? Choose(draws);

    private AdmissibleChoice? Choose(Seed? draws)
    {
        var listed = Enumeration.Of(_instance, _budget.ListingUnderRules, Meter, draws);
        if (listed.IsLeft)
            return null;
        var choice = AdmissibleChoice.Search(
            _instance,
            (Enumeration)listed,
            _admission,
            _workers.Meter(_budget.ProofUnderRules)
        );
        SawEveryPortfolio = choice.IsProved;
        return choice;
    }
}
