using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Portfolio.Functional;

/// <summary>
/// The search state for the paper's own case: a score counts a solution's active elements, and the goal is the expected best
/// count. Draws are packed 64 to a word, so the gain of a swap is a masked population count.
/// </summary>
/// <remarks>
/// Entries are visited in one order for each set of draws. The best of the other entries is then the greater of two running
/// maxima, over those before and those after. A "mask" below has one bit for each draw.
/// </remarks>
internal sealed class CountState
{
    // Mask passes that each operation takes, by timing.
    private const double PassesToDraw = 25;
    private const double PassesToTurn = 20;
    private const double PassesToCompare = 8;
    private const double PassesToFindLeader = 6;
    private const double PassesToExchange = 12;

    // With so many holders, the draws on which an element is contested are worth keeping for the rest of the turn.
    private const int ManyHolders = 4;

    // With more entries than this, each one may be close to the best on so few draws that they are worth listing.
    private const int ManyEntries = 48;

    private readonly IndicatorModel _model;
    private readonly bool _isIndependent;
    private readonly SolutionList _solutions;
    private readonly int _words;
    private readonly Meter _meter;

    // For each element: the draws on which it is active, made when first needed, and the other entries that hold it.
    private readonly ulong[][] _active;
    private readonly List<int>?[] _holders;

    private readonly Counters[] _scores;
    private readonly Counters[] _bestAfterTurn;
    private readonly Counters _bestBefore;
    private readonly Counters _bestOther;

    // For each other entry, the draws on which it is the best of the others.
    private readonly ulong[][] _leads;

    // How the entry in focus stands against the best of the others.
    private readonly ulong[] _ahead;
    private readonly ulong[] _aheadByOne;
    private readonly ulong[] _level;
    private readonly ulong[] _notBehind;

    // The same once an element is dropped.
    private readonly ulong[] _stillNotBehind;
    private readonly ulong[] _nowLevel;

    private readonly ulong[] _scratch;
    private readonly ulong[] _otherScratch;

    private readonly Dictionary<int, ulong[]> _contested = [];
    private readonly List<ulong[]> _contestedMasks = [];
    private readonly CloseDraws? _close;

    private Func<int, ulong[]> _draw = _ => [];
    private int[] _order = [];
    private int _turn;

    public CountState(IndicatorModel model, SolutionList portfolio, int draws, Meter meter, int mostDraws = 0)
    {
        _model = model;
        _isIndependent = model.IsIndependent;
        _solutions = [.. portfolio];
        _words = draws / 64;
        _meter = meter;
        var buffers = meter.Buffers;
        _active = new ulong[model.Count][];
        _holders = new List<int>?[model.Count];

        var planes = Counters.PlanesFor(portfolio.Max(solution => solution.Length));
        Counters NewCounters() => new(_words, planes, buffers, mostDraws / 64);
        _scores = Array.ConvertAll(portfolio, _ => NewCounters());
        _bestAfterTurn = Array.ConvertAll(portfolio, _ => NewCounters());
        _bestBefore = NewCounters();
        _bestOther = NewCounters();

        ulong[] NewMask() => Buffers.Filled<ulong>(buffers, _words);
        _leads = Array.ConvertAll(portfolio, _ => _isIndependent ? NewMask() : []);
        _ahead = NewMask();
        _aheadByOne = NewMask();
        _level = NewMask();
        _notBehind = NewMask();
        _stillNotBehind = NewMask();
        _nowLevel = NewMask();
        _scratch = NewMask();
        _otherScratch = NewMask();
        _close = _isIndependent && Count > ManyEntries ? new(_leads, _words, meter) : null;
        for (var place = 0; place < portfolio.Length; place++)
            AddHolder(place);
    }

    public int Count => _solutions.Length;

    /// <summary>The entry whose turn it is.</summary>
    public int Place => _order[_turn];

    /// <summary>After <see cref="Drop"/>, for independent elements: the draws on which the entry still ties or leads.</summary>
    public double StillNotBehind { get; private set; }

    /// <summary>The same for the draws on which it just ties.</summary>
    public double NowLevel { get; private set; }

    public int[] this[int place] => _solutions[place];

    public SolutionList Solutions() => [.. _solutions];

    /// <summary>Takes fresh draws, on which the entries will have their turns in this order.</summary>
    public void Redraw(Seed seed, int[] order, Buffers? rows = null)
    {
        _draw = _model.Rows(_words * 64, seed, Workers.One with { Buffers = rows?.Reclaim() });
        _order = order;
        _turn = 0;
        Array.Clear(_active);
        for (var turn = order.Length - 1; turn >= 0; turn--)
        {
            Rescore(order[turn]);
            if (turn > 0)
                _bestAfterTurn[turn - 1].Max(_bestAfterTurn[turn], _scores[order[turn]]);
        }
        _bestBefore.Clear();
    }

    /// <summary>Compares the entry whose turn it is with the others, so that it can be changed until <see cref="Commit"/>.</summary>
    public void Focus()
    {
        _contested.Clear();
        _close?.Clear();
        _bestOther.Max(_bestBefore, _bestAfterTurn[_turn]);
        foreach (var e in _solutions[Place])
            _holders[e]!.Remove(Place);
        CompareWithOthers();
        if (!_isIndependent)
            return;
        for (var other = 0; other < Count; other++)
            if (other != Place)
                _scores[other].Compare(_bestOther, _scratch, _leads[other], _otherScratch);
        Charge(PassesToFindLeader * Count);
    }

    public void Redraft(int[] solution)
    {
        var (dropped, added) = (_solutions[Place].Minus(solution), solution.Minus(_solutions[Place]));
        _solutions[Place] = solution;
        if (dropped.Length == 1 && added.Length == 1)
        {
            _scores[Place].Exchange(Active(dropped[0]), Active(added[0]));
            Charge(PassesToExchange);
        }
        else
        {
            Rescore(Place);
        }
        CompareWithOthers();
    }

    public void Commit() => AddHolder(Place);

    /// <summary>Passes the turn to the next entry.</summary>
    public void EndTurn()
    {
        _bestBefore.Max(_bestBefore, _scores[Place]);
        _turn++;
        Charge(PassesToTurn);
    }

    /// <summary>Prepares <see cref="Gain"/> for replacements of one of the entry's elements.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Drop(int e)
    {
        MaskKernel.Select(Active(e), _ahead, _notBehind, _stillNotBehind);
        Charge(3);
        if (!_isIndependent)
            return;
        MaskKernel.Select(Active(e), _aheadByOne, _level, _nowLevel);

        // Half a draw more, so that an entry which never leads still prefers the likelier element.
        StillNotBehind = CountBoth(_stillNotBehind, _stillNotBehind) + 0.5;
        NowLevel = CountBoth(_nowLevel, _nowLevel);
    }

    /// <summary>
    /// The points, summed over the draws, that an element would add in the dropped one's place. It adds one wherever it is
    /// active and the entry ties or leads. An independent element's own draws are mostly noise, so it is taken as active
    /// everywhere and the sum is multiplied by its probability. That must leave out the ties which it would break for a rival.
    /// </summary>
    public double Gain(int element) =>
        _isIndependent
            ? _model.Probabilities[element] * (StillNotBehind - Contested(element, _nowLevel))
            : CountBoth(_stillNotBehind, Active(element));

    /// <summary>The most that an element can gain in any other's place, while the entry stays as it is.</summary>
    public double GainBeside(int element) => CountBoth(_notBehind, Active(element));

    /// <summary>How many other entries hold an element.</summary>
    public int Holders(int element) => _holders[element]?.Count ?? 0;

    /// <summary>The number of draws on which the entry ties with the best of the others, leads, and leads by one.</summary>
    public (double Level, double Ahead, double AheadByOne) Standing() =>
        (CountBoth(_level, _level), CountBoth(_ahead, _ahead), CountBoth(_aheadByOne, _aheadByOne));

    /// <summary>The share of the present ties, which are so many, that a leading rival would win if this element turned active.</summary>
    public double ContestedShare(int element, double ties) => Contested(element, _level) / Math.Max(1, ties);

    private int Contested(int element, ulong[] ties)
    {
        if (_holders[element] is not { Count: > 0 } holders)
            return 0;
        if (_contested.TryGetValue(element, out var known))
            return CountBoth(known, ties);
        if (holders.Count >= ManyHolders && _close is { AreFew: true })
            return _close.CountLed(CollectionsMarshal.AsSpan(holders), ties, except: Active(element));
        var contested = _scratch;
        if (holders.Count >= ManyHolders)
        {
            if (_contested.Count == _contestedMasks.Count)
                _contestedMasks.Add(Buffers.Take<ulong>(_meter.Buffers, _words));
            contested = _contestedMasks[_contested.Count];
            _contested[element] = contested;
        }
        MaskKernel.AnyExcept(_leads, CollectionsMarshal.AsSpan(holders), Active(element), contested);
        Charge(1 + holders.Count);
        return CountBoth(contested, ties);
    }

    private void CompareWithOthers()
    {
        _scores[Place].Compare(_bestOther, _ahead, _level, _aheadByOne);
        MaskKernel.Select(_level, _level, _ahead, _notBehind);
        Charge(PassesToCompare);
        _close?.Add(_level);
        _close?.Add(_aheadByOne);
    }

    private void Rescore(int place)
    {
        foreach (var e in _solutions[place])
            Active(e);
        _scores[place].Count(_active, _solutions[place]);
        Charge(6 + 1.5 * _solutions[place].Length);
    }

    private void AddHolder(int place)
    {
        foreach (var e in _solutions[place])
            (_holders[e] ??= []).Add(place);
    }

    private ulong[] Active(int e)
    {
        if (_active[e] is { } drawn)
            return drawn;
        Charge(PassesToDraw);
        return _active[e] = _draw(e);
    }

    private int CountBoth(ulong[] first, ulong[] second)
    {
        Charge(2);
        return MaskKernel.CountBoth(first, second);
    }

    private void Charge(double passes) => _meter.Charge(Cost.MaskPasses(passes, _words));
}
