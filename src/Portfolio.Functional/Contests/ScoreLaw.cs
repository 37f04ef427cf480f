namespace Portfolio.Functional;

/// <summary>
/// The exact distribution of one opponent's score on a given outcome, for pools and brackets. Scores are whole numbers of some unit, so the
/// distribution is a polynomial whose coefficients are their chances, and independent parts of a pick multiply.
/// </summary>
internal abstract class ScoreLaw(double unit)
{
    // The highest score, in units, for which the polynomials stay short.
    private const int MostUnits = 400;

    // A bracket's work grows as the square of both its teams and its score.
    private const int MostTeams = 16;

    // Payoffs with up to two decimals have a common unit.
    private const double Hundredths = 100;

    /// <summary>The work for one outcome.</summary>
    public abstract double Cost { get; }

    /// <summary>The law, or null if these opponents and values have none.</summary>
    public static ScoreLaw? For(Picker picker, ValueModel values)
    {
        if (
            picker is not OutcomePicker { Model: var picks }
            || values is not IndicatorModel outcomes
            || Unit(outcomes.Payoffs) is not { } unit
        )
            return null;
        if (picks is MatchModel matches && outcomes.Payoffs.Max() * matches.Matches.Count() / unit <= MostUnits)
            return new OfPool([.. matches.Matches], matches.Probabilities, unit);
        if (
            picks is TournamentModel { IsWhole: true, Knockout: { Teams: <= MostTeams } knockout }
            && outcomes.Payoffs.Sum() / unit <= MostUnits * knockout.Rounds
        )
            return new OfBracket(knockout, unit);
        return null;
    }

    /// <summary>The field's ladder when the elements have these values.</summary>
    public Ladder On(double[] values, double depth)
    {
        var chances = Chances(Array.ConvertAll(values, value => (int)Math.Round(value / unit)));
        var scores = Array.ConvertAll(Sets.All(chances.Length), units => units * unit);
        return Ladder.Of(scores, chances, depth, tolerance: unit / 4);
    }

    /// <summary>The chance of each score, given each element's value in units.</summary>
    protected abstract double[] Chances(int[] units);

    private static double? Unit(double[] payoffs)
    {
        var divisor = System.Numerics.BigInteger.Zero;
        foreach (var scaled in payoffs.Select(payoff => payoff * Hundredths))
        {
            if (scaled < 0 || Math.Abs(scaled - Math.Round(scaled)) > 1e-9)
                return null;
            divisor = System.Numerics.BigInteger.GreatestCommonDivisor(divisor, new(Math.Round(scaled)));
        }
        return divisor.IsZero ? null : (double)divisor / Hundredths;
    }

    // Adds weight × the polynomial, moved up by so many units, to a sum that grows as needed.
    private static void Add(ref double[] sum, double[] polynomial, double weight, int shift)
    {
        if (weight == 0)
            return;
        if (sum.Length < polynomial.Length + shift)
            Array.Resize(ref sum, polynomial.Length + shift);
        for (var i = 0; i < polynomial.Length; i++)
            sum[i + shift] += weight * polynomial[i];
    }

    // Matches are picked independently, so the hits are a Poisson binomial.
    private sealed class OfPool(int[][] matches, double[] shares, double unit) : ScoreLaw(unit)
    {
        public override double Cost => 300 + 100.0 * matches.Length + shares.Length * matches.Length;

        protected override double[] Chances(int[] units)
        {
            double[] chances = [1];
            foreach (var match in matches)
            {
                double[] next = [];
                foreach (var e in match)
                    Add(ref next, chances, shares[e], units[e]);
                chances = next;
            }
            return chances;
        }
    }

    // A bracket's chance is a product over its games, so each part of the draw needs one polynomial for each entrant who may win it.
    private sealed class OfBracket(Knockout picks, double unit) : ScoreLaw(unit)
    {
        private readonly (int Place, double Chance)[] _entrants = picks.Entrants;

        public override double Cost => 150.0 * picks.Teams * picks.Teams;

        protected override double[] Chances(int[] units)
        {
            double[] chances = [];
            foreach (var (entrant, polynomial) in Part(0, picks.Teams, units))
                Add(ref chances, polynomial, picks.Crown(entrant), 0);
            return chances;
        }

        private List<(int Entrant, double[] Polynomial)> Part(int first, int count, int[] units)
        {
            if (count == 1)
                return
                [
                    .. _entrants
                        .Index()
                        .Where(each => each.Item.Place == first)
                        .Select(each => (each.Index, new[] { each.Item.Chance })),
                ];
            var round = int.Log2(count / 2);
            var upper = Part(first, count / 2, units);
            var lower = Part(first + count / 2, count / 2, units);
            (int, double[]) Winning(
                (int Entrant, double[] Polynomial) winner,
                List<(int Entrant, double[] Polynomial)> others
            )
            {
                double[] beaten = [];
                foreach (var (loser, polynomial) in others)
                    Add(ref beaten, polynomial, picks.Weight(winner.Entrant, loser), 0);
                var points = units[round * picks.Teams + _entrants[winner.Entrant].Place];
                double[] product = [];
                for (var own = winner.Polynomial.Length - 1; own >= 0; own--)
                    Add(ref product, beaten, winner.Polynomial[own], own + points);
                return (winner.Entrant, product);
            }
            return
            [
                .. upper.Select(winner => Winning(winner, lower)),
                .. lower.Select(winner => Winning(winner, upper)),
            ];
        }
    }
}
