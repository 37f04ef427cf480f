using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Portfolio.Functional;

/// <summary>
/// Swap search where a score is a count, on bit-packed draws. In one sweep each solution in turn drops each of its elements
/// and takes whichever gains most against the best of the other solutions.
/// </summary>
internal sealed class SwapSweep
{
    // Replacements whose gain is counted exactly, of those that are guessed best.
    private const int MostCounted = 4;

    // How far an element's contested share may move when another is dropped.
    private const double GuessError = 0.06;

    private const int LeastListed = 200;

    private readonly MatroidOracle _matroid;
    private readonly IndicatorModel _model;
    private readonly bool _independent;
    private readonly int[] _pool;
    private readonly int[][] _solutions;
    private readonly int _words;
    private readonly Counters[] _scores,
        _bestAfter;
    private readonly Counters _bestBefore,
        _rival;
    private readonly ulong[][] _leading,
        _rows;
    private readonly ulong[] _ahead,
        _level,
        _aheadByOne,
        _notBehind,
        _stays,
        _ties,
        _spare,
        _spareToo;
    private readonly List<int>?[] _owners;
    private readonly double[] _contested;
    private readonly bool[] _held;
    private readonly Grower _grower;
    private readonly Meter _meter;
    private Func<int, ulong[]> _draw = _ => [];

    /// <param name="matroid">What is feasible.</param>
    /// <param name="model">Elements that all pay the same.</param>
    /// <param name="pool">The elements worth trying, likeliest first.</param>
    /// <param name="solutions">The portfolio to start from.</param>
    /// <param name="draws">The draws in each sweep.</param>
    /// <param name="meter">Ends a sweep early.</param>
    public SwapSweep(MatroidOracle matroid, IndicatorModel model, int[] pool, int[][] solutions, int draws, Meter meter)
    {
        (_meter, _held) = (meter, new bool[model.Count]);
        (_matroid, _model, _independent, _pool, _solutions, _words) = (
            matroid,
            model,
            model.IsIndependent,
            pool,
            [.. solutions],
            draws / 64
        );
        var planes = Counters.PlanesFor(solutions.Max(solution => solution.Length));
        Counters Counter() => new(_words, planes);
        ulong[] Mask() => new ulong[_words];
        (_scores, _bestAfter) = (
            Array.ConvertAll(solutions, _ => Counter()),
            Array.ConvertAll(solutions, _ => Counter())
        );
        (_bestBefore, _rival, _leading) = (
            Counter(),
            Counter(),
            Array.ConvertAll(solutions, _ => _independent ? Mask() : [])
        );
        (_ahead, _level, _aheadByOne, _notBehind, _stays, _ties, _spare, _spareToo) = (
            Mask(),
            Mask(),
            Mask(),
            Mask(),
            Mask(),
            Mask(),
            Mask(),
            Mask()
        );
        (_rows, _owners, _contested, _grower) = (
            new ulong[model.Count][],
            new List<int>?[model.Count],
            new double[model.Count],
            matroid.Free.Start()
        );
        for (var j = 0; j < solutions.Length; j++)
            Own(j, true);
    }

    public int[][] Solutions => [.. _solutions];

    /// <summary>One sweep on fresh draws, or as much as the work allows. The first <paramref name="kept"/> solutions stay as they are.</summary>
    /// <returns>The share of the solutions that had their turn.</returns>
    public double Run(int kept, Seed seed)
    {
        var rng = new Rng(seed);
        _draw = _model.Rows(_words * 64, rng.Split(), Workers.One);
        Array.Clear(_rows);
        int[] turns =
        [
            .. Enumerable.Range(0, kept),
            .. rng.Choose(Enumerable.Range(kept, _solutions.Length - kept), _solutions.Length),
        ];
        for (var turn = turns.Length - 1; turn >= 0; turn--)
        {
            Rescore(turns[turn]);
            if (turn > 0)
                _bestAfter[turn - 1].Max(_bestAfter[turn], _scores[turns[turn]]);
        }
        _bestBefore.Clear();
        var taken = 0;
        for (; taken < turns.Length && (taken <= kept || _meter.HasWork); taken++)
        {
            _rival.Max(_bestBefore, _bestAfter[taken]);
            if (taken >= kept)
                Improve(turns[taken], rng);
            _bestBefore.Max(_bestBefore, _scores[turns[taken]]);
            Charge(20);
        }
        return (taken - kept) / (double)(turns.Length - kept);
    }

    [MethodImpl(Lanes.Hot)]
    private void Improve(int j, Rng rng)
    {
        Own(j, false);
        CompareWithRival(j);
        var members = _solutions[j].Minus(_matroid.Locked);
        foreach (var e in members)
            _held[e] = true;
        var candidates = _independent ? Shortlist(j, members) : _pool;
        foreach (var e in rng.Choose(members, members.Length))
        {
            if (Replacement(members, e, candidates) is var best && best == e)
                continue;
            (members, _held[e], _held[best]) = (members.Exchange([e], [best]), false, true);
            _solutions[j] = _matroid.WithLocked(members);
            Rescore(j);
            CompareWithRival(j);
        }
        foreach (var e in members)
            _held[e] = false;
        Own(j, true);
    }

    // The element of greatest gain once e is dropped, which may be e itself.
    [MethodImpl(Lanes.Hot)]
    private int Replacement(int[] members, int e, int[] candidates)
    {
        // Without e the solution still ties or leads on the draws in _stays, and just ties on those in _ties.
        MaskKernel.Select(Row(e), _ahead, _notBehind, _stays);
        if (_independent)
            MaskKernel.Select(Row(e), _aheadByOne, _level, _ties);
        Charge(3);
        var (stays, ties) = _independent ? (Count(_stays, _stays) + 0.5, Count(_ties, _ties)) : (0, 0);
        var (best, bestGain, tried, ready) = (e, Gain(e, stays), 0, false);
        foreach (var f in candidates)
        {
            if (
                _independent
                && (
                    tried == MostCounted
                    || _model.Probabilities[f] * (stays - ties * (_contested[f] - GuessError)) < bestGain
                )
            )
                break;
            _meter.Charge(3 * Cost.Step);
            if (_held[f])
                continue;
            ready = ready || Without(members, e);
            if (!_grower.CanAdd(f))
                continue;
            tried++;
            if (Gain(f, stays) is var gain && gain > bestGain)
                (best, bestGain) = (f, gain);
        }
        return best;
    }

    // Outside elements by a guess at their gain, from how often each is contested now, so that only a few are counted exactly.
    [MethodImpl(Lanes.Hot)]
    private int[] Shortlist(int j, int[] members)
    {
        for (var i = 0; i < _scores.Length; i++)
            if (i != j)
                _scores[i].Compare(_rival, _spare, _leading[i], _spareToo);
        Charge(6 * _scores.Length);
        var p = _model.Probabilities;
        double typical = members.Total(p) / Math.Max(1, members.Length),
            level = Count(_level, _level);
        var stays = Count(_ahead, _ahead) + (1 - typical) * level + 0.5;
        var ties = (1 - typical) * level + typical * Count(_aheadByOne, _aheadByOne);
        var weakest = members
            .Select(e => p[e] * (stays - (_owners[e] is { Count: > 0 } ? ties : 0)))
            .DefaultIfEmpty(double.PositiveInfinity)
            .Min();
        var (candidates, guesses, unowned) = (new List<int>(), new List<double>(), 0);
        // No gain exceeds p × stays, so a scan in order of p can stop. Of the elements that nobody holds, the first few will do.
        foreach (var f in _pool)
        {
            if (p[f] * stays < 0.98 * weakest)
                break;

            if (_held[f] || (_owners[f] is not { Count: > 0 } && unowned++ >= 16 * members.Length))
                continue;
            candidates.Add(f);
            guesses.Add(p[f] * (stays - ties * (1 - p[f]) * (_owners[f]?.Count ?? 0) / _scores.Length));
        }

        // Of very many, those that fewest hold for their chance are enough: each solution leads about as often as any other.
        _meter.Charge(4 * Cost.Step * candidates.Count);
        if (candidates.Count > LeastListed + 2 * members.Length)
            candidates =
            [
                .. Sets.Descending([.. guesses]).Take(LeastListed + 2 * members.Length).Select(i => candidates[i]),
            ];
        guesses = candidates.ConvertAll(f =>
            -p[f] * (stays - ties * (_contested[f] = Contested(f, _level) / Math.Max(1, level)))
        );
        CollectionsMarshal.AsSpan(guesses).Sort(CollectionsMarshal.AsSpan(candidates));
        _meter.Charge(Cost.Lookup * (1.6 * candidates.Count + unowned / 4.0));
        return [.. candidates];
    }

    // An active element gains a point wherever the solution ties or leads, unless it also lifts a leading rival out of a
    // tie. For independent elements, counting only that exception and multiplying by p removes most of the noise.
    private double Gain(int f, double stays) =>
        _independent ? _model.Probabilities[f] * (stays - Contested(f, _ties)) : Count(_stays, Row(f));

    private int Contested(int f, ulong[] ties)
    {
        if (_owners[f] is not { Count: > 0 } owners)
            return 0;
        MaskKernel.AnyExcept(_leading, CollectionsMarshal.AsSpan(owners), Row(f), _spare);
        Charge(1 + owners.Count);
        return Count(_spare, ties);
    }

    private bool Without(int[] members, int e)
    {
        _grower.Reset(members, e);
        _meter.Charge(2 * Cost.Step * members.Length);
        return true;
    }

    private void CompareWithRival(int j)
    {
        _scores[j].Compare(_rival, _ahead, _level, _aheadByOne);
        MaskKernel.Select(_level, _level, _ahead, _notBehind);
        Charge(8);
    }

    private void Rescore(int j)
    {
        foreach (var e in _solutions[j])
            Row(e);
        _scores[j].Count(_rows, _solutions[j]);
        Charge(6 + 1.5 * _solutions[j].Length);
    }

    private void Own(int j, bool owns)
    {
        foreach (var e in _solutions[j])
        {
            if (owns)
                (_owners[e] ??= []).Add(j);
            else
                _owners[e]!.Remove(j);
        }
    }

    private ulong[] Row(int e)
    {
        if (_rows[e] is { } row)
            return row;
        Charge(25);
        return _rows[e] = _draw(e);
    }

    private int Count(ulong[] first, ulong[] second)
    {
        Charge(2);
        return MaskKernel.CountBoth(first, second);
    }

    private void Charge(double passes) => _meter.Charge(Cost.MaskPasses(passes, _words));
}
