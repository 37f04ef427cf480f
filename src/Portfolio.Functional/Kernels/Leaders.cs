using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Portfolio.Functional;

/// <summary>The two highest scores on every draw and who holds the highest, which gives any entry's best rival in one pass.</summary>
internal sealed class Leaders(int draws, Buffers? buffers = null)
{
    public float[] First { get; } = Buffers.Filled(buffers, draws, float.NegativeInfinity);

    public float[] Second { get; } = Buffers.Filled(buffers, draws, float.NegativeInfinity);

    public int[] Holder { get; } = Buffers.Filled<int>(buffers, draws);

    /// <summary>Enters one more entry's scores.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Enter(int entry, ReadOnlySpan<float> scores, bool vector = true)
    {
        if (vector && Lanes.Accelerated)
        {
            var entered = ScoreKernel.Read(scores);
            Span<Vector512<float>> first = ScoreKernel.Write(First),
                second = ScoreKernel.Write(Second);
            var holder = MemoryMarshal.Cast<int, Vector512<int>>(Holder.AsSpan());
            for (var i = 0; i < entered.Length; i++)
            {
                holder[i] = Lanes.Select(
                    Vector512.GreaterThan(entered[i], first[i]).AsInt32(),
                    Vector512.Create(entry),
                    holder[i]
                );
                second[i] = Vector512.MaxNative(second[i], Vector512.MinNative(first[i], entered[i]));
                first[i] = Vector512.MaxNative(first[i], entered[i]);
            }
            return;
        }
        for (var s = 0; s < scores.Length; s++)
            Enter(entry, s, scores[s]);
    }

    [MethodImpl(Lanes.Inline)]
    private void Enter(int entry, int draw, float score)
    {
        if (score <= Second[draw])
            return;
        if (score > First[draw])
            (Second[draw], First[draw], Holder[draw]) = (First[draw], score, entry);
        else
            Second[draw] = score;
    }

    /// <summary>
    /// Takes out an entry's old scores, ready for its new ones to be entered. Where it drops out of the top two the third
    /// is unknown: those draws are emptied and listed, for <see cref="Refill"/>.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public int Withdraw(int entry, ReadOnlySpan<float> old, ReadOnlySpan<float> next, int[] emptied, bool vector = true)
    {
        var count = 0;
        for (var start = 0; start < old.Length; start += Lanes.Floats)
        {
            var marks =
                vector && Lanes.Accelerated
                    ? Vector512
                        .GreaterThanOrEqual(Vector512.Create(old[start..]), Vector512.Create(Second, start))
                        .ExtractMostSignificantBits()
                    : ushort.MaxValue;
            for (; marks != 0; marks &= marks - 1)
            {
                var s = start + BitOperations.TrailingZeroCount(marks);
                if (old[s] < Second[s])
                    continue;
                if (next[s] < Second[s])
                    First[emptied[count++] = s] = float.NegativeInfinity;
                else if (Holder[s] == entry)
                    First[s] = Second[s];
                Second[s] = float.NegativeInfinity;
            }
        }
        return count;
    }

    /// <summary>Finds the leaders afresh on the emptied draws.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Refill(ReadOnlySpan<int> emptied, float[][] scores, bool vector = true)
    {
        // Gathering first leaves no branch to wait on a cache miss, so that many misses are served at once.
        var length = (emptied.Length + Lanes.Floats - 1) / Lanes.Floats * Lanes.Floats;
        var (few, gathered) = (new Leaders(length), new float[length]);
        for (var j = 0; j < scores.Length; j++)
        {
            var own = scores[j];
            for (var i = 0; i < emptied.Length; i++)
                gathered[i] = own[emptied[i]];
            few.Enter(j, gathered, vector);
        }
        for (var i = 0; i < emptied.Length; i++)
            (First[emptied[i]], Second[emptied[i]], Holder[emptied[i]]) = (few.First[i], few.Second[i], few.Holder[i]);
    }

    /// <summary>The highest score of any other entry, and at least the floor.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Rival(int entry, float floor, Span<float> rival, bool vector = true)
    {
        if (vector && Lanes.Accelerated)
        {
            ReadOnlySpan<Vector512<float>> first = ScoreKernel.Read(First),
                second = ScoreKernel.Read(Second);
            var holder = MemoryMarshal.Cast<int, Vector512<int>>(Holder.AsSpan());
            var result = ScoreKernel.Write(rival);
            for (var i = 0; i < result.Length; i++)
            {
                var leads = Vector512.Equals(holder[i], Vector512.Create(entry)).AsSingle();
                result[i] = Vector512.MaxNative(Lanes.Select(leads, second[i], first[i]), Vector512.Create(floor));
            }
            return;
        }
        for (var s = 0; s < rival.Length; s++)
            rival[s] = ScoreKernel.Max(Holder[s] == entry ? Second[s] : First[s], floor);
    }

    public void Clear()
    {
        Array.Fill(First, float.NegativeInfinity);
        Array.Fill(Second, float.NegativeInfinity);
    }
}
