using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Portfolio.Functional;

/// <summary>
/// Finds the best replacement for one element of the entry in focus of a <see cref="CountState"/>. For independent elements
/// it first ranks the outside elements by a guess at their gain, and then counts only the first few exactly.
/// </summary>
/// <param name="state">The portfolio on its draws.</param>
/// <param name="matroid">What is feasible, once any locked elements are set aside.</param>
/// <param name="model">The elements' probabilities.</param>
/// <param name="useful">The elements worth trying, likeliest first.</param>
/// <param name="meter">The state's meter.</param>
internal sealed class SwapFinder(
    CountState state,
    Independence matroid,
    IndicatorModel model,
    int[] useful,
    Meter meter
)
{
    // Replacements whose gain is counted exactly, of those that are guessed best.
    private const int MostCounted = 4;

    // How far the share of ties in which an element is contested may move when another element is dropped.
    private const double GuessError = 0.06;

    // An element is ranked if it could gain this share of what the entry's weakest element does.
    private const double NearWeakest = 0.98;

    // Elements that no entry holds differ only in probability, so this many for each of the entry's own are enough.
    private const int UnheldEach = 16;

    // The shortlist has this many elements, and two more for each of the entry's own.
    private const int ShortlistBase = 200;

    // Dependent elements are worth ranking if there are more than this many for each of the entry's own.
    private const int ManyEach = 4;

    private readonly double[] _p = model.Probabilities;
    private readonly bool _isIndependent = model.IsIndependent;
    private readonly bool[] _isMember = new bool[model.Count];
    private readonly double[] _contestedShare = new double[model.Count];
    private readonly Grower _grower = matroid.Start();
    private readonly double[] _gainBeside = new double[model.Count];
    private readonly List<int> _listed = [];
    private readonly List<double> _guesses = [];
    private int[] _candidates = [];
    private bool _isRanked;

    /// <summary>The entry's elements, other than those locked.</summary>
    public int[] Members { get; private set; } = [];

    /// <summary>Turns to the entry in focus, which has these elements.</summary>
    public void Begin(int[] members)
    {
        foreach (var e in Members)
            _isMember[e] = false;
        Members = members;
        foreach (var e in members)
            _isMember[e] = true;
        _isRanked = _isIndependent || useful.Length > ManyEach * members.Length;
        _candidates =
            _isIndependent ? Shortlist()
            : _isRanked ? ByGainBeside()
            : useful;
    }

    public void Swap(int dropped, int added)
    {
        Members = Members.Exchange([dropped], [added]);
        _isMember[dropped] = false;
        _isMember[added] = true;
    }

    /// <summary>The element that gains most in this one's place, which may be the same one.</summary>
    [MethodImpl(Lanes.Hot)]
    public int BestReplacement(int dropped)
    {
        state.Drop(dropped);
        var best = dropped;
        var bestGain = state.Gain(dropped);
        var counted = 0;
        var (growerIsReady, tested) = (false, _grower.Work);
        foreach (var candidate in _candidates)
        {
            if (_isRanked && ((_isIndependent && counted == MostCounted) || HopefulGain(candidate) < bestGain))
                break;
            meter.Charge(3 * Cost.Step);
            if (_isMember[candidate])
                continue;
            if (!growerIsReady)
            {
                _grower.Reset(Members, dropped);
                meter.Charge(2 * Cost.Step * Members.Length);
                growerIsReady = true;
            }
            if (!_grower.CanAdd(candidate))
                continue;
            counted++;
            var gain = state.Gain(candidate);
            if (gain > bestGain)
                (best, bestGain) = (candidate, gain);
        }
        meter.Charge(_grower.Work - tested);
        return best;
    }

    // A dependent element must be able to gain one whole point more than the best so far.
    private double HopefulGain(int element) =>
        _isIndependent
            ? _p[element] * (state.StillNotBehind - state.NowLevel * (_contestedShare[element] - GuessError))
            : _gainBeside[element] - 1;

    // The outside elements, by the most that they can gain.
    [MethodImpl(Lanes.Hot)]
    private int[] ByGainBeside()
    {
        var (outside, count) = (new int[useful.Length], 0);
        foreach (var e in useful)
            if (!_isMember[e] && (_gainBeside[e] = state.GainBeside(e)) > 0)
                outside[count++] = e;
        meter.Charge(Cost.Lookup * count);
        return [.. Sets.Descending(_gainBeside.Pick(outside[..count])).Select(i => outside[i])];
    }

    // The outside elements, best guess first. The guess is the gain in place of an element of typical probability.
    [MethodImpl(Lanes.Hot)]
    private int[] Shortlist()
    {
        var typical = Members.Total(_p) / Math.Max(1, Members.Length);
        var (level, ahead, aheadByOne) = state.Standing();
        var notBehind = ahead + (1 - typical) * level + 0.5;
        var ties = (1 - typical) * level + typical * aheadByOne;
        var weakest = double.PositiveInfinity;
        foreach (var e in Members)
            weakest = Math.Min(weakest, _p[e] * (notBehind - (state.Holders(e) > 0 ? ties : 0)));

        // The first guess needs no draws: it supposes that each entry leads as often as any other.
        var (candidates, guesses) = (_listed, _guesses);
        candidates.Clear();
        guesses.Clear();
        var unheld = 0;
        foreach (var e in useful)
        {
            // No gain exceeds this product, and the elements come in order of probability.
            if (_p[e] * notBehind < NearWeakest * weakest)
                break;
            if (_isMember[e])
                continue;
            if (state.Holders(e) == 0 && unheld++ >= UnheldEach * Members.Length)
                continue;
            candidates.Add(e);
            guesses.Add(_p[e] * (notBehind - ties * (1 - _p[e]) * state.Holders(e) / state.Count));
        }
        meter.Charge(4 * Cost.Step * candidates.Count);
        var length = ShortlistBase + 2 * Members.Length;
        if (candidates.Count > length)
            candidates = [.. Sets.Descending([.. guesses]).Take(length).Select(i => candidates[i])];

        // The second guess counts the ties in which each element is really contested.
        foreach (var e in candidates)
            _contestedShare[e] = state.ContestedShare(e, level);
        var losses = candidates.ConvertAll(e => -_p[e] * (notBehind - ties * _contestedShare[e]));
        CollectionsMarshal.AsSpan(losses).Sort(CollectionsMarshal.AsSpan(candidates));
        meter.Charge(Cost.Lookup * (1.6 * candidates.Count + unheld / 4.0));
        return [.. candidates];
    }
}
