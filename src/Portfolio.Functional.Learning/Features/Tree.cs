using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Portfolio.Functional.Learning;

/// <summary>The rows that trees are grown on, numbered from 0.</summary>
/// <param name="Columns">The coded features, a column at a time.</param>
/// <param name="AreCategories">For each column.</param>
/// <param name="Weights">The rows' own weights.</param>
/// <param name="Targets">What happened in each row, times its weight, in <paramref name="Blocks"/> vectors.</param>
/// <param name="Blocks">The vectors for each row.</param>
internal sealed record Training(
    float[][] Columns,
    bool[] AreCategories,
    float[] Weights,
    Vector256<float>[] Targets,
    int Blocks
)
{
    /// <summary>One pass over the rows sums this many vectors, so the blocks are a multiple of it.</summary>
    public const int Together = 3;

    public static int BlocksFor(int targets) => (Lanes.For(targets) + Together - 1) / Together * Together;
}

/// <summary>
/// An extremely randomised tree (Geurts, Ernst and Wehenkel, 2006). Each node draws some splits at random, and keeps the one that leaves
/// the least squared error in the rows' targets.
/// </summary>
internal sealed class Tree
{
    private const int LeastLeaf = 2;
    private const int FewestTries = 5;
    private const int FeaturesPerTry = 4;

    // A large node judges its splits on this many of its rows, which keeps a tree's cost nearly linear in its rows.
    private const int MostJudges = 96;

    private readonly Training _training;
    private readonly Seed _seed;
    private readonly int[] _rows;
    private readonly List<Node> _nodes = [];
    private long _draws;

    public Tree(Training training, Seed seed)
    {
        (_training, _seed) = (training, seed);
        _rows = [.. Enumerable.Range(0, training.Weights.Length)];
        var scratch = new Scratch(new int[MostJudges], new int[MostJudges], new Vector256<float>[training.Blocks]);
        _nodes.Add(new(0, _rows.Length));
        for (var at = 0; at < _nodes.Count; at++)
        {
            var node = _nodes[at];
            var rows = _rows.AsSpan(node.Start, node.Count);
            if (BestSplit(rows, scratch) is not { } split)
                continue;
            var left = Partition(rows, split);
            _nodes[at] = node with { Split = split, Left = _nodes.Count };
            _nodes.Add(new(node.Start, left));
            _nodes.Add(new(node.Start + left, node.Count - left));
        }
    }

    /// <summary>The rows that share a leaf with a task.</summary>
    [MethodImpl(Lanes.Hot)]
    public ReadOnlySpan<int> Neighbours(float[] task)
    {
        var node = _nodes[0];
        while (node.Left > 0)
            node = _nodes[node.Left + (node.Split.IsLeft(task[node.Split.Column]) ? 0 : 1)];
        return _rows.AsSpan(node.Start, node.Count);
    }

    [MethodImpl(Lanes.Hot)]
    private Split? BestSplit(Span<int> rows, Scratch scratch)
    {
        var (columns, areCategories, weights, targets, blocks) = _training;
        if (rows.Length < 2 * LeastLeaf || columns.Length == 0)
            return null;
        var judges = rows.Length <= MostJudges ? rows : Sampled(rows, scratch.Judges);
        var (sums, total) = (scratch.Sums, 0f);
        Array.Clear(sums);
        foreach (var row in judges)
        {
            total += weights[row];
            for (var block = 0; block < blocks; block++)
                sums[block] += targets[row * blocks + block];
        }

        // A draw that splits nothing off is made again, within reason, so that a rare category does not end the tree.
        var tries = Math.Max(FewestTries, columns.Length / FeaturesPerTry);
        var (best, bestScore) = ((Split?)null, float.NegativeInfinity);
        for (var drawn = 0; drawn < tries || (best is null && drawn < 4 * tries); drawn++)
        {
            // One draw has bits enough for the two rows and the cut between them.
            var (at, bits) = (Below(columns.Length), _seed.Bits(_draws++));
            var column = columns[at];
            var first = column[judges[(int)(((bits & 0xFFFF) * (ulong)judges.Length) >> 16)]];
            var second = column[judges[(int)(((bits >> 16 & 0xFFFF) * (ulong)judges.Length) >> 16)]];
            var cut = first + (int)(bits >> 48) / 65536f * (second - first);
            var split = areCategories[at] ? new Split(at, first, first) : new(at, float.NegativeInfinity, cut);

            // The left rows fill the buffer from its start and the right from its end, with no branch to mispredict.
            var sides = scratch.Sides.AsSpan(0, judges.Length);
            var (left, right) = (0, judges.Length - 1);
            foreach (var row in judges)
            {
                var isLeft = split.IsLeft(column[row]) ? 1 : 0;
                (sides[left], sides[right]) = (row, row);
                (left, right) = (left + isLeft, right + isLeft - 1);
            }
            var smaller = 2 * left < sides.Length ? sides[..left] : sides[left..];
            if (smaller.Length >= LeastLeaf && Explained(smaller, sums, total) is var score && score > bestScore)
                (best, bestScore) = (split, score);
        }
        return best;
    }

    // The sum of squares that the two sides' means account for.
    [MethodImpl(Lanes.Hot)]
    private float Explained(ReadOnlySpan<int> side, Vector256<float>[] sums, float total)
    {
        var (weights, targets, blocks) = (_training.Weights, _training.Targets, _training.Blocks);
        var (own, rest, weight) = (Vector256<float>.Zero, Vector256<float>.Zero, 0f);
        for (var block = 0; block < blocks; block += Training.Together)
        {
            var (first, second, third) = (Vector256<float>.Zero, Vector256<float>.Zero, Vector256<float>.Zero);
            weight = 0;
            foreach (var row in side)
            {
                var some = targets.AsSpan(row * blocks + block, Training.Together);
                (first, second, third) = (first + some[0], second + some[1], third + some[2]);
                weight += weights[row];
            }
            own += first * first + second * second + third * third;
            (first, second, third) = (sums[block] - first, sums[block + 1] - second, sums[block + 2] - third);
            rest += first * first + second * second + third * third;
        }
        return own.Total() / weight + (total > weight ? rest.Total() / (total - weight) : 0);
    }

    // One row from each equal stretch, so that none repeats.
    private Span<int> Sampled(Span<int> rows, int[] judges)
    {
        for (var i = 0; i < judges.Length; i++)
        {
            var (from, to) = (
                (int)((long)i * rows.Length / judges.Length),
                (int)((i + 1L) * rows.Length / judges.Length)
            );
            judges[i] = rows[from + Below(to - from)];
        }
        return judges;
    }

    [MethodImpl(Lanes.Hot)]
    private int Partition(Span<int> rows, Split split)
    {
        var (column, left) = (_training.Columns[split.Column], 0);
        for (var i = 0; i < rows.Length; i++)
        {
            var row = rows[i];
            (rows[i], rows[left]) = (rows[left], row);
            left += split.IsLeft(column[row]) ? 1 : 0;
        }
        return left;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Below(int bound) => (int)(((_seed.Bits(_draws++) >> 32) * (ulong)bound) >> 32);

    /// <summary>Codes in this closed range go left.</summary>
    private readonly record struct Split(int Column, float Least, float Most)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool IsLeft(float code) => code >= Least & code <= Most;
    }

    /// <summary>A stretch of the rows. Unless it is a leaf, its children are the nodes at <c>Left</c> and after it.</summary>
    private readonly record struct Node(int Start, int Count, Split Split = default, int Left = 0);

    private sealed record Scratch(int[] Judges, int[] Sides, Vector256<float>[] Sums);
}
