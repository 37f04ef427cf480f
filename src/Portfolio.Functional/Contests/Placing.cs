using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// Where a score stands among the opponents: how many score more, and how many the same. For a random field, these are
/// shares of it.
/// </summary>
internal readonly record struct Rank(double Above, double Tied);

/// <summary>
/// What an entry can expect to win, given its <see cref="Rank"/> among the opponents. The entrant's other entries take places too: so many
/// of them are above it, and so many, itself included, are tied together.
/// </summary>
internal abstract class Placing
{
    /// <summary>With more than this much of the field above it, an entry's chance of any prize is too small for a search to care.</summary>
    public abstract double SearchDepth { get; }

    /// <summary>The same, where the chance is lost in rounding.</summary>
    public abstract double ExactDepth { get; }

    /// <summary>The exact expected prize. The meter is charged, since a long list of prizes makes this dear.</summary>
    public abstract double Prize(Rank rank, int ownAbove, int together, Meter meter);

    /// <summary>The chance of winning something.</summary>
    public abstract double PaidChance(Rank rank, int ownAbove);

    /// <summary>Nearly the same prize, in a few nanoseconds.</summary>
    public abstract double QuickPrize(Rank rank, int ownAbove = 0, int together = 1);
}

/// <summary>Among opponents whose scores are known, so that ranks are counts.</summary>
internal sealed class KnownPlacing(Prizes prizes) : Placing
{
    public override double SearchDepth => prizes.Paid - 1;

    public override double ExactDepth => prizes.Paid - 1;

    public override double Prize(Rank rank, int ownAbove, int together, Meter meter) =>
        QuickPrize(rank, ownAbove, together);

    public override double PaidChance(Rank rank, int ownAbove) => rank.Above + ownAbove < prizes.Paid ? 1 : 0;

    public override double QuickPrize(Rank rank, int ownAbove = 0, int together = 1) =>
        prizes.Of((int)rank.Above + ownAbove, (int)rank.Tied + together - 1);
}

/// <summary>
/// Among N opponents who pick independently. Sharing the prizes of a tie is worth the same as breaking it at random. So an
/// entry with a share a of the field above it and q tied has Bin(N, p) opponents ahead, for p uniform from a to a + q.
/// Integrating over p, its expected prize is (G(a + q) − G(a)) / q, where G(p) is the expected total of the first Bin(N +
/// 1, p) prizes, over N + 1. With one prize, that is ((F + q)^(N+1) − F^(N+1)) / ((N + 1) q) for the share F below.
/// </summary>
internal sealed class RandomPlacing(Prizes prizes, int opponents) : Placing
{
    // With fewer tied opponents than this expected, the difference of G is mostly rounding, and its slope is used.
    private const double FewestTied = 1e-6;

    // G is tabulated at shares that are spaced as fourth powers, since the prizes change fastest at the top.
    private const int Cells = 1024;

    // Each number of own entries above has a table, which is made when first needed. Past this many, they share the last.
    private const int MostTables = 512;

    private readonly double[]?[] _tables = new double[MostTables][];
    private readonly double[] _tabulatedShares = Array.ConvertAll(Sets.All(Cells + 2), cell =>
        cell > Cells ? 1 : Depth(prizes, opponents, deviations: 4) * Math.Pow((double)cell / Cells, 4)
    );

    // The number of opponents ahead at each of those shares, which every table sums over.
    private readonly StrongBox<Binomial>?[] _tabulatedAhead = new StrongBox<Binomial>[Cells + 2];

    public override double SearchDepth { get; } = Depth(prizes, opponents, deviations: 4);

    // Shares of the whole field can sum to a little over 1.
    public override double ExactDepth { get; } = Depth(prizes, opponents, deviations: 9) * (1 + 1e-9);

    public override double Prize(Rank rank, int ownAbove, int together, Meter meter)
    {
        if (rank.Above > ExactDepth || ownAbove >= prizes.Paid)
            return 0;
        rank = WithinField(rank);
        if (together > 1)
            return SharedPrize(rank, ownAbove, together, meter);
        meter.Charge(Cost.Lookup * Math.Sqrt(prizes.Paid) * (prizes.Paid > 1 ? 10 : 1));
        if (rank.Tied * opponents >= FewestTied)
            return (Integral(rank.Above + rank.Tied, ownAbove) - Integral(rank.Above, ownAbove)) / rank.Tied;
        var (first, chances) = Binomial.Of(opponents, rank.Above + rank.Tied / 2);
        return chances.Select((chance, i) => chance * prizes.Of(first + i + ownAbove, tied: 0)).Sum();
    }

    public override double PaidChance(Rank rank, int ownAbove)
    {
        if (rank.Above > ExactDepth || ownAbove >= prizes.Paid)
            return 0;
        rank = WithinField(rank);
        if (prizes.Paid - ownAbove == 1)
            return NoneOf(opponents, rank.Above);
        var (first, chances) = Binomial.Of(opponents, rank.Above);
        return chances.Take(prizes.Paid - ownAbove - first).Sum();
    }

    // Own entries that tie are taken to be spread evenly through the tied opponents.
    public override double QuickPrize(Rank rank, int ownAbove = 0, int together = 1)
    {
        rank = WithinField(rank);
        if (rank.Above > SearchDepth)
            return 0;
        var part = rank.Tied / together;
        var total = 0.0;
        for (var i = 0; i < together && ownAbove + i < prizes.Paid; i++)
        {
            var table = Table(Math.Min(ownAbove + i, MostTables - 1));
            var (low, slope) = Interpolated(table, rank.Above + i * part);
            total +=
                part * opponents < FewestTied
                    ? slope
                    : (Interpolated(table, rank.Above + (i + 1) * part).Value - low) / part;
        }
        return total / together;
    }

    private static Rank WithinField(Rank rank) =>
        rank.Above + rank.Tied <= 1 ? rank : new(Math.Min(1, rank.Above), Math.Max(0, 1 - rank.Above));

    // The share at which the expected number of opponents above exceeds the paid places by about so many deviations.
    private static double Depth(Prizes prizes, int opponents, double deviations) =>
        Math.Min(1, (prizes.Paid + deviations * Math.Sqrt(prizes.Paid) + deviations * deviations / 2) / opponents);

    private static double NoneOf(int trials, double chance) => chance >= 1 ? 0 : Math.Exp(trials * LogOfRest(chance));

    // ln(1 − x), without losing a tiny x in the subtraction.
    private static double LogOfRest(double x) => x < 1e-4 ? -x * (1 + x * (0.5 + x / 3)) : Math.Log(1 - x);

    // G, for the prizes that are left below so many own entries.
    private double Integral(double share, int ownAbove, int? cell = null)
    {
        var taken = prizes.TotalOfFirst(ownAbove);
        var left = prizes.TotalOfFirst(ownAbove + opponents + 1) - taken;
        if (share > ExactDepth && ExactDepth < 1)
            return left / (opponents + 1);
        if (prizes.Paid - ownAbove == 1)
            return left * (1 - NoneOf(opponents + 1, share)) / (opponents + 1);
        var (first, chances) = cell is { } at
            ? (_tabulatedAhead[at] ??= new(Binomial.Of(opponents + 1, share))).Value
            : Binomial.Of(opponents + 1, share);
        var total = 0.0;
        for (var i = 0; i < chances.Length; i++)
            total += chances[i] * (prizes.TotalOfFirst(ownAbove + first + i) - taken);
        return total / (opponents + 1);
    }

    // The plain definition: a sum over the number of opponents above, and then over the number tied.
    private double SharedPrize(Rank rank, int ownAbove, int together, Meter meter)
    {
        var (fewestAbove, aboveChances) = Binomial.Of(opponents, rank.Above);
        var total = 0.0;
        for (var i = 0; i < aboveChances.Length && fewestAbove + i + ownAbove < prizes.Paid; i++)
        {
            var above = fewestAbove + i;
            var (fewestTied, tiedChances) = Binomial.Of(
                opponents - above,
                rank.Tied > 0 ? rank.Tied / (1 - rank.Above) : 0
            );
            meter.Charge(5 * Cost.Step * tiedChances.Length);
            for (var j = 0; j < tiedChances.Length; j++)
                total += aboveChances[i] * tiedChances[j] * prizes.Of(above + ownAbove, fewestTied + j + together - 1);
        }
        return total;
    }

    private double[] Table(int ownAbove) =>
        _tables[ownAbove] ??= [.. _tabulatedShares.Select((share, cell) => Integral(share, ownAbove, cell))];

    private (double Value, double Slope) Interpolated(double[] table, double share)
    {
        var cell = Math.Min(
            SearchDepth < 1 ? Cells : Cells - 1,
            (int)(Cells * Math.Sqrt(Math.Sqrt(share / SearchDepth)))
        );
        var slope = (table[cell + 1] - table[cell]) / (_tabulatedShares[cell + 1] - _tabulatedShares[cell]);
        return (table[cell] + slope * (share - _tabulatedShares[cell]), slope);
    }
}
