using System.Numerics;
using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// The draws on which the entry in focus of a <see cref="CountState"/> has been close to the best of the others during its turn.
/// Among many entries they are few, so the others' leads on them fit in short masks, which have a bit for each listed draw.
/// </summary>
/// <param name="leads">For each other entry, the draws on which it is the best of the others.</param>
/// <param name="words">The length of those masks.</param>
/// <param name="meter">The state's meter.</param>
internal sealed class CloseDraws(ulong[][] leads, int words, Meter meter)
{
    // Once the list has more draws than this for each word, passes over the whole masks are quicker.
    private const int MostEachWord = 2;

    // The work of reading one draw's bit.
    private const double BitCost = 1;

    private readonly int[] _draws = new int[MostEachWord * words];
    private readonly ulong[] _isListed = new ulong[words];
    private readonly ulong[] _fresh = new ulong[words];
    private readonly ulong[] _none = Buffers.Zeros(meter.Buffers, words);
    private readonly ulong[][] _shortLeads = Array.ConvertAll(leads, _ => ShortMask(words));
    private readonly int[] _shortened = new int[leads.Length];
    private readonly ulong[] _led = ShortMask(words);
    private int _count;

    /// <summary>Whether every draw that was added has found room.</summary>
    public bool AreFew { get; private set; }

    /// <summary>Begins a turn, in which the leads stay as they are.</summary>
    public void Clear()
    {
        Array.Clear(_isListed);
        Array.Clear(_shortened);
        (_count, AreFew) = (0, true);
    }

    [MethodImpl(Lanes.Hot)]
    public void Add(ulong[] draws)
    {
        if (!AreFew)
            return;
        MaskKernel.Select(_isListed, _none, draws, _fresh);
        meter.Charge(Cost.MaskPasses(10, words));
        foreach (var draw in new SetBits(_fresh))
        {
            AreFew = _count < _draws.Length;
            if (!AreFew)
                return;
            _draws[_count++] = draw;
            _isListed[draw >> 6] |= 1UL << draw;
        }
    }

    /// <summary>How many of some listed draws, less the exceptions, one of these entries leads.</summary>
    [MethodImpl(Lanes.Hot)]
    public int CountLed(ReadOnlySpan<int> entries, ulong[] draws, ulong[] except)
    {
        foreach (var entry in entries)
            if (_shortened[entry] < _count)
                Shorten(entry);
        var led = _led.AsSpan(0, ShortWords(_count));
        MaskKernel.AnyExcept(_shortLeads, entries, _none, led);
        var (count, read) = (0, 0);
        for (var word = 0; word < led.Length; word++)
        {
            for (var left = led[word]; left != 0; left &= left - 1, read++)
            {
                var draw = _draws[64 * word + BitOperations.TrailingZeroCount(left)];
                count += (int)((draws[draw >> 6] & ~except[draw >> 6]) >> draw & 1);
            }
        }
        meter.Charge(Cost.MaskPasses(2 * entries.Length, led.Length) + 1.5 * BitCost * read);
        return count;
    }

    // Whole vectors, since the rest of a mask would be read a word at a time.
    private static int ShortWords(int draws) => (draws + 64 * Lanes.Words - 1) / (64 * Lanes.Words) * Lanes.Words;

    private static ulong[] ShortMask(int words) => new ulong[ShortWords(MostEachWord * words)];

    // Adds the bits of the draws that were listed since the last time.
    [MethodImpl(Lanes.Hot)]
    private void Shorten(int entry)
    {
        var (whole, bits, from) = (leads[entry], _shortLeads[entry], _shortened[entry]);
        if (from == 0)
            Array.Clear(bits);
        var draws = _draws.AsSpan(0, _count);
        for (var at = from; at < draws.Length; at++)
            if ((whole[draws[at] >> 6] >> draws[at] & 1) != 0)
                bits[at >> 6] |= 1UL << at;
        _shortened[entry] = _count;
        meter.Charge(BitCost * (_count - from));
    }
}
