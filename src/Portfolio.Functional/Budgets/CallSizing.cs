namespace Portfolio.Functional;

/// <summary>
/// Decides for one chain whether its next call solves the whole program or a <see cref="Neighbourhood"/>, and how large. Whole calls
/// bring in new variables, and the far cheaper ones recombine those that are known, so each kind gets a fixed share of the work.
/// </summary>
internal sealed class CallSizing(Oracle oracle)
{
    private const double WholeShare = 0.35;
    private const double WholeShareIfHard = 0;

    // Once a round has brought nothing, the known variables have no more to give.
    private const double WholeShareIfStuck = 0.7;

    // A neighbourhood should take this share of a whole call's work, but no call takes much less than this least.
    private const double NearShare = 0.1;
    private const double LeastNearWork = 8e6;

    // It is given up at this multiple of what it should take.
    private const double NearAllowance = 4;

    // Its size grows after a quick call, and shrinks after a slow one.
    private const double Growth = 1.08;
    private const double FirstSize = 40;
    private const double LeastSize = 10;

    // A response asks the solver with a chance that is a multiple of the share of recent calls that gained, and a smaller one if it has
    // gained already. The share is a running mean, in which the latest call has this weight.
    private const double LeastChanceOfAsking = 0.3;
    private const double AskingMultiple = 4;
    private const double LatestWeight = 0.1;

    // The passes over a sample that finding a response's weights and judging its offers are charged for.
    private const int PassesPerResponse = 4;

    private readonly ProgramTraits _program = oracle.Program!;
    private readonly double _nearWork = Math.Max(LeastNearWork, NearShare * oracle.CallCost);
    private double _size = FirstSize;
    private double _spentOnWhole;
    private double _gainingShare = 1 / AskingMultiple;

    // The work of the call in the step under way, if it has made one.
    private double? _callWork;

    /// <summary>All the chain's work so far.</summary>
    public double Spent { get; private set; }

    /// <summary>Whether the search's last round chose no new solution.</summary>
    public bool IsStuck { get; set; }

    public bool NextIsWhole => Size >= _program.Integers || _spentOnWhole < ShareOfWhole * Spent;

    public int Size => (int)_size;

    public double NearWork => NearAllowance * _nearWork;

    private double ShareOfWhole =>
        _program.IsHard ? WholeShareIfHard
        : IsStuck ? WholeShareIfStuck
        : WholeShare;

    public static void ChargeResponse(int draws, Meter meter) => meter.Charge(PassesPerResponse * Cost.Lookup * draws);

    public static void ChargeCandidates(int candidates, Meter meter) => meter.Charge(Cost.Lookup * candidates);

    public static void ChargeComparisons(int variables, int solutions, Meter meter) =>
        meter.Charge(Cost.Step * variables * solutions);

    public static void ChargeTest(ProgramRows rows, Meter meter) => meter.Charge(rows.TestCost);

    /// <summary>The chance that a response goes on to the solver, once recombination has had its turn.</summary>
    public double ChanceOfAsking(bool hasGained) =>
        hasGained ? AskingMultiple / 2 * _gainingShare : Math.Max(LeastChanceOfAsking, AskingMultiple * _gainingShare);

    public void NoteResponse(bool hasGained) => _gainingShare += LatestWeight * ((hasGained ? 1 : 0) - _gainingShare);

    /// <summary>A meter for what is left of so much work in all.</summary>
    public Meter MeterUpTo(double work, int calls, Workers workers) => workers.Meter(work - Spent, calls);

    /// <summary>Runs one step of the chain, which makes at most one call, and learns from its work.</summary>
    public void Step(Meter meter, Action step)
    {
        var isWhole = NextIsWhole;
        var before = meter.Spent;
        _callWork = null;
        step();
        Spent += meter.Spent - before;
        if (_callWork is not { } work)
            return;
        if (isWhole)
            _spentOnWhole += work;
        if (!isWhole || Size >= _program.Integers)
            _size = Math.Clamp(
                work <= _nearWork ? _size * Growth : _size / Growth,
                LeastSize,
                Math.Max(LeastSize, _program.Integers)
            );
    }

    /// <summary>Makes a step's call.</summary>
    public Answer Call(Query query, Meter meter)
    {
        var before = meter.Spent;
        var answer = oracle.Solve(query, meter);
        _callWork = meter.Spent - before;
        return answer;
    }
}
