using System.Numerics;

namespace Portfolio.Functional;

/// <summary>Independent elements, each paying its payoff with its probability: the paper's product distribution.</summary>
internal sealed class PayoffModel(double[] probabilities, double[] payoffs, int[] streams)
    : IndicatorModel(probabilities, payoffs),
        ITilted,
        ILeaning
{
    private const double Rare = 1e-4;

    // An element is seldom active if its probability is below this.
    private const double Seldom = 0.02;

    // Fewer sightings than this, and a sample says little of an event.
    private const double Sightings = 30;

    public override double[] Variances =>
        field ??= Array.ConvertAll(Sets.All(Count), e => Means[e] * Payoffs[e] * (1 - Probabilities[e]));

    public override bool IsIndependent => true;

    public override ITilted Tilted => this;

    public bool IsNormal => false;

    public override ILeaning Leaning => this;

    public override Layout Layout => Layout.Bits(Cost.BitDraw);

    public override Factors Factors =>
        field ??= new(
            Array.ConvertAll(Sets.All(Count), e => Probabilities[e] == 1 ? Payoffs[e] : 0),
            [
                .. Enumerable
                    .Range(0, Count)
                    .Where(e => Variances[e] > 0)
                    .Select(e =>
                        new Outcome[] { new(1 - Probabilities[e], -1, 0), new(Probabilities[e], e, Payoffs[e]) }
                    ),
            ]
        );

    /// <summary>Plain draws would never show a one-in-a-billion element, so draws with some rare element are made apart.</summary>
    public override Stratum[] Strata
    {
        get
        {
            var rare = Array.FindAll(Sets.All(Count), e => Probabilities[e] is > 0 and < Rare);
            var some = 0.0;
            var cumulative = Array.ConvertAll(rare, e => some += (1 - some) * Probabilities[e]);
            if (some is 0 or > 0.1)
                return base.Strata;
            var common = new PayoffModel(Array.ConvertAll(Probabilities, p => p < Rare ? 0 : p), Payoffs, streams);
            return
            [
                Part(1 - some, (seed, rows) => common.Fill(seed, rows, Workers.One), common.Variances.Max() == 0),
                Part(some, (seed, rows) => FillGivenSome(rare, cumulative, seed, rows)),
            ];
        }
    }

    protected override object?[] Parts => [Probabilities, Payoffs, streams];

    public override ValueModel Project(int[] source, double sign) =>
        new PayoffModel(Probabilities.Pick(source), Payoffs.Pick(source, sign), streams.Pick(source));

    public override ScenarioModel? Outcomes(int limit) =>
        Variances.Count(variance => variance > 0) <= Math.Log2(limit) ? base.Outcomes(limit) : null;

    public override double[] DrawOne(Seed seed)
    {
        var values = new double[Count];
        for (var e = 0; e < values.Length; e++)
            values[e] = seed.Uniform(streams[e]) < Probabilities[e] ? Payoffs[e] : 0;
        return values;
    }

    public override void Fill(Seed seed, ulong[][] rows, Workers workers) =>
        workers.For(Count, e => BernoulliKernel.Fill(Probabilities[e], seed.Split(streams[e]), rows[e]));

    public override Func<int, ulong[]> Rows(int count, Seed seed, Workers workers) =>
        e =>
        {
            var row = Buffers.Take<ulong>(workers.Buffers, count / 64);
            BernoulliKernel.Fill(Probabilities[e], seed.Split(streams[e]), row);
            return row;
        };

    /// <summary>An element that is seldom active gets its expected number of active draws, since that number is most of its noise.</summary>
    public override Sample DrawForSearch(int count, Seed seed, Workers workers)
    {
        var plain = Rows(count, seed, workers);
        ulong[] Counted(int e)
        {
            var (row, rng) = (Buffers.Filled<ulong>(workers.Buffers, count / 64), new Rng(seed.Split(streams[e])));
            for (var left = (int)(Probabilities[e] * count + rng.Uniform()); left > 0; )
            {
                var draw = rng.Below(count);
                left -= (int)(~row[draw >> 6] >> draw & 1);
                row[draw >> 6] |= 1UL << draw;
            }
            return row;
        }
        return SampleOf(e => Probabilities[e] < Seldom ? Counted(e) : plain(e), count, workers.Buffers);
    }

    /// <summary>The elements that are seldom active, and then move a score by more than so much.</summary>
    public int[] LongShots(double least) =>
        Array.FindAll(Sets.All(Count), e => Probabilities[e] is > 0 and < Seldom && Math.Abs(Payoffs[e]) > least);

    // Removing a set costs a portfolio at most its mean (Lemma 3).
    public override (ValueModel Common, double Unseen) WithoutRareGains(int draws)
    {
        double[] p = [.. Probabilities];
        var unseen = 0.0;
        for (var e = 0; e < p.Length; e++)
        {
            var chance = Payoffs[e] > 0 ? p[e] : 1 - p[e];
            if (chance * draws >= Sightings)
                continue;
            unseen += chance * Math.Abs(Payoffs[e]);
            p[e] = Payoffs[e] > 0 ? 0 : 1;
        }
        return (new PayoffModel(p, Payoffs, Sets.All(p.Length)), unseen);
    }

    public double LogMoment(int e, double theta)
    {
        var (p, exponent) = (Probabilities[e], theta * Payoffs[e]);
        if (p is 0 or 1 || exponent == 0)
            return p * exponent;
        return exponent < 0
            ? Math.Log(1 - p + p * Math.Exp(exponent))
            : exponent + Math.Log(p + (1 - p) * Math.Exp(-exponent));
    }

    // The condition for a minimum is a quadratic in exp(-y × payoff / lambda).
    public double Centre(int e, double share, double lambda)
    {
        if (share is <= 0 or >= 1 || Variances[e] == 0)
            return share;
        var (p, rate) = (Probabilities[e], Math.Clamp(Payoffs[e] / lambda, -200, 200));
        var growth = Math.Exp(rate);
        var linear = p + (p - share) * growth - 1 + share;
        var root = Math.Sqrt(linear * linear + 4 * p * growth * (1 - p));
        var t = linear > 0 ? (linear + root) / (2 * p * growth) : 2 * (1 - p) / (root - linear);
        var y = -Math.Log(t) / rate;
        return double.IsFinite(y) ? Math.Clamp(y, 0, 1) : share;
    }

    public double Typical(int e, double theta) => Payoffs[e] * Leaned(e, theta);

    // The latent draw is 1 where the element is active.
    public void Lean(int e, double theta, Seed seed, Span<float> draws)
    {
        var chance = Leaned(e, theta);
        for (var draw = 0; draw < draws.Length; draw++)
            draws[draw] = seed.Uniform(draw) < chance ? 1 : 0;
    }

    public (double Slope, double Constant) LogRatio(int e, double theta) =>
        Variances[e] == 0 ? (0, 0) : (Limited(e, theta) * Payoffs[e], -LogMoment(e, Limited(e, theta)));

    public double ValueAt(int e, double latent) => Payoffs[e] * latent;

    private double Leaned(int e, double theta) =>
        Variances[e] == 0
            ? Probabilities[e]
            : Probabilities[e] * Math.Exp(Limited(e, theta) * Payoffs[e] - LogMoment(e, Limited(e, theta)));

    // Beyond this, an element's fate is as good as certain, and its ratio would overflow.
    private double Limited(int e, double theta) => Math.Min(theta, 50 / Math.Abs(Payoffs[e]));

    // Chooses the first active rare element of each draw; those before it are inactive, and those after it are as ever.
    private void FillGivenSome(int[] rare, double[] cumulative, Seed seed, ulong[][] rows)
    {
        Fill(seed, rows, Workers.One);

        // The elements themselves use the streams from 0 up.
        const int ChoiceStream = -1;
        var choices = seed.Split(ChoiceStream);
        var first = new int[rows[0].Length * 64];
        for (var s = 0; s < first.Length; s++)
        {
            var found = Array.BinarySearch(cumulative, choices.Uniform(s) * cumulative[^1]);
            first[s] = Math.Min(rare.Length - 1, found < 0 ? ~found : found);
            rows[rare[first[s]]][s / 64] |= 1UL << s;
        }
        for (var i = 0; i < rare.Length; i++)
        {
            var row = rows[rare[i]];
            for (var word = 0; word < row.Length; word++)
            {
                for (var bits = row[word]; bits != 0; bits &= bits - 1)
                    if (first[word * 64 + BitOperations.TrailingZeroCount(bits)] > i)
                        row[word] ^= bits & (~bits + 1);
            }
        }
    }
}
