using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Portfolio.Functional.Learning;

/// <summary>A solver by position, and its share of the time.</summary>
internal readonly record struct Slice(int Solver, float Share);

/// <summary>
/// Some weighted past tasks, whose times are taken as noisy so that a schedule is not cut to fit them. A run that took a share r of the
/// time succeeds within a share t with chance (1 + rᵃ)·tᵃ / (rᵃ + tᵃ), which is a log-logistic noise, and one that failed never does.
/// Costs are in units of the time to share. One thread uses it at a time.
/// </summary>
internal sealed class NoisyRuns
{
    // Times below this share count as this share, which keeps their powers within single precision.
    private const double Shortest = 1e-7;

    private readonly int _blocks;
    private readonly int _sharpness;
    private readonly float _penalty;
    private readonly Vector256<float>[] _weights;

    // For each solver and task: r, and 1 / rᵃ, which is 0 for a failure.
    private readonly Vector256<float>[] _times;
    private readonly Vector256<float>[] _speeds;

    // Around a gap in a schedule: the weight that reaches it, and the cost from its end on.
    private readonly Vector256<float>[] _reaching;
    private readonly Vector256<float>[] _later;
    private float _earlier;

    /// <param name="times">Each task's times.</param>
    /// <param name="tasks">The tasks that count. Those that nothing solves cost the same in every schedule, and are left out.</param>
    /// <param name="seconds">The time to share.</param>
    /// <param name="failed">What a task costs if it is not solved.</param>
    /// <param name="sharpness">The exponent a. Lower is noisier.</param>
    [MethodImpl(Lanes.Hot)]
    public NoisyRuns(double[][] times, Weighing tasks, double seconds, double failed, int sharpness)
    {
        Solvers = times[0].Length;
        (_blocks, _sharpness) = (Lanes.For(tasks.Rows.Length), sharpness);
        _penalty = (float)Math.Min(failed / seconds - 1, 1 / Shortest);
        _weights = new Vector256<float>[_blocks];
        (_reaching, _later) = (new Vector256<float>[_blocks], new Vector256<float>[_blocks]);
        (_times, _speeds) = (new Vector256<float>[Solvers * _blocks], new Vector256<float>[Solvers * _blocks]);

        var (total, stride) = (tasks.Weights.Sum(), _blocks * Lanes.Width);
        Span<float> weights = _weights.Numbers(),
            shares = _times.Numbers(),
            speeds = _speeds.Numbers();
        for (var i = 0; i < tasks.Rows.Length; i++)
        {
            var row = times[tasks.Rows[i]];
            for (var solver = 0; solver < row.Length; solver++)
            {
                if (row[solver] > seconds)
                    continue;
                var share = (float)Math.Max(Shortest, row[solver] / seconds);
                (shares[solver * stride + i], speeds[solver * stride + i]) = (share, 1 / Power(share));
                weights[i] = (float)(tasks.Weights[i] / total);
            }
        }
    }

    public int Solvers { get; }

    /// <summary>The expected cost of running these in order.</summary>
    [MethodImpl(Lanes.Hot)]
    public float Cost(ReadOnlySpan<Slice> slices)
    {
        CostsOf(slices, _later);
        var sum = Vector256<float>.Zero;
        for (var block = 0; block < _blocks; block++)
            sum += _weights[block] * _later[block];
        return sum.Total();
    }

    /// <summary>Prepares for <see cref="CostWith"/>, until the next call of any other method.</summary>
    [MethodImpl(Lanes.Hot)]
    public void OpenGap(ReadOnlySpan<Slice> before, ReadOnlySpan<Slice> after)
    {
        CostsOf(after, _later);
        _weights.CopyTo(_reaching, 0);
        var (reaching, sum) = (_reaching, Vector256<float>.Zero);
        foreach (var slice in before)
        {
            var run = new Run(this, slice);
            for (var block = 0; block < reaching.Length; block++)
            {
                sum += reaching[block] * run.Onward(block, later: Vector256<float>.Zero);
                reaching[block] *= run.Fails(block);
            }
        }
        _earlier = sum.Total();
    }

    /// <summary>The expected cost with this slice in the gap. It takes one pass, however long the schedule is.</summary>
    [MethodImpl(Lanes.Hot)]
    public float CostWith(Slice slice)
    {
        var run = new Run(this, slice);
        var (reaching, later, sum) = (_reaching, _later, Vector256<float>.Zero);
        for (var block = 0; block < reaching.Length; block++)
            sum += reaching[block] * run.Onward(block, later[block]);
        return _earlier + sum.Total();
    }

    [MethodImpl(Lanes.Hot)]
    private void CostsOf(ReadOnlySpan<Slice> slices, Vector256<float>[] costs)
    {
        for (var block = 0; block < costs.Length; block++)
            costs[block] = Vector256.Create(_penalty);
        for (var place = slices.Length - 1; place >= 0; place--)
        {
            var run = new Run(this, slices[place]);
            for (var block = 0; block < costs.Length; block++)
                costs[block] = run.Onward(block, costs[block]);
        }
    }

    // Math.Pow is not the same on every platform.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Power(float share)
    {
        var power = share;
        for (var i = 1; i < _sharpness; i++)
            power *= share;
        return power;
    }

    /// <summary>One slice, on a block of tasks at a time.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly ref struct Run(NoisyRuns runs, Slice slice)
    {
        private readonly ReadOnlySpan<Vector256<float>> _times = runs._times.AsSpan(
            slice.Solver * runs._blocks,
            runs._blocks
        );
        private readonly ReadOnlySpan<Vector256<float>> _speeds = runs._speeds.AsSpan(
            slice.Solver * runs._blocks,
            runs._blocks
        );
        private readonly Vector256<float> _share = Vector256.Create(slice.Share);
        private readonly Vector256<float> _power = Vector256.Create(runs.Power(slice.Share));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<float> Fails(int block)
        {
            var (speed, one) = (_speeds[block], Vector256<float>.One);
            return (one - _power * Vector256.MinNative(speed, one)) / (one + _power * speed);
        }

        /// <summary>The cost from its start: its run if that succeeds, and otherwise all of it and whatever follows.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<float> Onward(int block, Vector256<float> later)
        {
            var run = Vector256.MinNative(_times[block], _share);
            return run + Fails(block) * (_share - run + later);
        }
    }
}
