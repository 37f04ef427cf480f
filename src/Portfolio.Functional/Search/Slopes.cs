using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Portfolio.Functional;

/// <summary>
/// Linear weights that imitate what each element is worth to the solution in hand, so that a family's oracle and moves can
/// propose changes. They need only be suggestive: every proposal is valued exactly on the sample before it is taken.
/// </summary>
internal sealed class Slopes(ValueModel model, Board board, Rng rng)
{
    // More independent elements than this are never all drawn.
    private const int FewElements = 400;

    private readonly ulong[] _marks = new ulong[board.Sample.Count / 64];
    private readonly double[]? _variances = model.Variances;

    private float[] Focus => field ??= new float[board.Sample is BitSample ? 0 : board.Sample.Count];

    /// <summary>Whether bold weights differ from plain ones.</summary>
    public bool Varies => !HasTarget && board.Sample is not SparseSample && (_variances is null || board.Sample.IsWhole);

    /// <summary>Whether weights are separate gains, whose sum overstates a swap's: one that they do not favour cannot help.</summary>
    public bool Overstates => !HasTarget && board.Sample is SparseSample;

    private bool HasTarget => float.IsFinite(board.Ramp.Cap);

    /// <param name="bold">Whether to look beyond the draws that the solution wins now.</param>
    public double[] Next(bool bold)
    {
        if (HasTarget)
            return NearTarget();
        if (_variances is not null && !board.Sample.IsWhole)
            return Moments(_variances);
        if (board.Sample is SparseSample || (bold && board.Sample is DenseSample))
            return Flips();
        // The mean of the draws that the solution wins: assign and re-solve.
        var slack = bold ? board.Ramp.Spread * (float)rng.Uniform() * 0.5f : 0;
        return Means(Mark(slack));
    }

    // The exact gain of adding, or loss of removing, each element's column alone.
    private double[] Flips()
    {
        var (sample, solution) = (board.Sample, board.InHand);
        var gains = sample.Flips(board.Standing, solution);
        board.Work += model.Count * sample.FlipCost;
        var winning = sample is SparseSample ? 0 : Mark(0);
        foreach (var e in solution)
            gains[e] = -gains[e];
        // A little of the mean settles ties between elements that change nothing.
        for (var e = 0; e < gains.Length; e++)
            gains[e] += winning * sample.Shifts[e] + 1e-6 * model.Means[e];
        return gains;
    }

    private double[] Means(double mass)
    {
        if (mass == 0)
            return model.Means;
        if (board.Sample is not BitSample)
        {
            Array.Clear(Focus);
            foreach (var s in new SetBits(_marks))
                Focus[s] = board.Sample.Weights[s];
        }
        var means = board.Sample.Sums(_marks, Focus);
        board.Work += model.Count * board.Sample.SumCost;
        for (var e = 0; e < means.Length; e++)
            means[e] = means[e] / mass + board.Sample.Shifts[e];
        return means;
    }

    // The mean of the draws that no rival reaches the target on and this solution nearly does, or only just does. Variance
    // is worth having when more of them fall short than not.
    private double[] NearTarget()
    {
        var (scores, bar, cap) = (board.Standing.Scores, board.Standing.Bar, board.Ramp.Cap);
        var width = Math.Max(cap - board.Ramp.Floor, board.Ramp.Spread * (0.2f + (float)rng.Uniform()));
        double mass = 0,
            lean = 0;
        Array.Clear(_marks);
        for (var s = 0; s < scores.Length; s++)
        {
            if (bar[s] >= cap || Math.Abs(scores[s] - cap) > width)
                continue;
            _marks[s >> 6] |= 1UL << s;
            (mass, lean) = (mass + board.Sample.Weights[s], lean + board.Sample.Weights[s] * (scores[s] < cap ? 1 : -1));
        }
        board.Work += 2.5 * scores.Length;
        double[] weights = [.. _variances is not null && model.Count > FewElements ? model.Means : Means(mass)];
        var appetite = 2 * rng.Uniform() * (mass == 0 ? 1 : lean / mass) / width;
        for (var e = 0; _variances is not null && e < weights.Length; e++)
            weights[e] += appetite * _variances[e];
        return weights;
    }

    // For independent elements, scores are near normal, and the value's derivatives are these: in a solution's mean, its
    // chance of winning; in its variance, half the density of ties; in its covariance with a rival, minus that of their ties.
    [MethodImpl(Lanes.Hot)]
    private double[] Moments(double[] variances)
    {
        var (scores, bar, holder) = (board.Standing.Scores, board.Standing.Bar, board.Leaders.Holder);
        var width = board.Ramp.Spread * (0.15f + 0.2f * (float)rng.Uniform());
        ScoreKernel.Mark(scores, bar, width, MemoryMarshal.Cast<ulong, ushort>(_marks.AsSpan()));
        var ties = new double[board.Solutions.Length];
        double wins = 0.5,
            density = 0,
            marked = 0;
        foreach (var s in new SetBits(_marks))
        {
            var margin = scores[s] - bar[s];
            var near = float.MaxNative(0, 1 - Math.Abs(margin) / width);
            (wins, density, marked) = (wins + (margin > 0 ? 1 : 0) + (margin == 0 ? 0.5 : 0), density + near, marked + 1);
            ties[holder[s]] += near;
        }
        // Where this entry leads, its closest rival is not recorded; the other side of the tie stands for both.
        ties[board.Entry] = 0;
        var (appetite, total) = (density / width / wins, Math.Max(1e-9, ties.Sum()));
        var shared = new double[model.Count];
        for (var i = 0; i < ties.Length; i++)
            foreach (var e in ties[i] > 0 ? board.Solutions[i] : [])
                shared[e] += ties[i] / total;
        for (var e = 0; e < shared.Length; e++)
            shared[e] = model.Means[e] + appetite * variances[e] * (0.5 - shared[e]);
        board.Work += board.PassCost + 4 * marked + 2.0 * model.Count + ties.Length * (double)board.InHand.Length;
        return shared;
    }

    [MethodImpl(Lanes.Hot)]
    private double Mark(float slack)
    {
        ScoreKernel.Mark(board.Standing.Scores, board.Standing.Bar, slack, MemoryMarshal.Cast<ulong, ushort>(_marks.AsSpan()));
        board.Work += board.PassCost;
        if (!board.Sample.IsWhole)
            return (double)MaskKernel.CountBoth(_marks, _marks) / board.Sample.Count;
        var mass = 0.0;
        foreach (var s in new SetBits(_marks))
            mass += board.Sample.Weights[s];
        board.Work += 3 * board.PassCost;
        return mass;
    }

    /// <summary>The positions of a mask's set bits.</summary>
    private struct SetBits(ulong[] words)
    {
        private int _word = -1;
        private ulong _left;

        public readonly int Current => _word * 64 + BitOperations.TrailingZeroCount(_left);

        public readonly SetBits GetEnumerator() => this;

        [MethodImpl(Lanes.Inline)]
        public bool MoveNext()
        {
            for (_left &= _left - 1; _left == 0; _left = words[_word])
                if (++_word == words.Length)
                    return false;
            return true;
        }
    }
}
