using LanguageExt;

namespace Portfolio.Functional;

// The distributions of a knockout.
public static partial class Distribution
{
    /// <summary>A knockout whose games are independent. An element pays its round's points if its team wins in that round.</summary>
    /// <param name="teams">A power of two of them, in bracket order.</param>
    /// <param name="pick">Names the elements, as in <see cref="Family.Bracket"/>.</param>
    /// <param name="beats">The chance that the first team beats the second, asked only with the first earlier in the bracket.</param>
    /// <param name="points">The points for a win in each round; 1, 2, 4 and so on if absent.</param>
    public static Either<Failure, Distribution<T>> Tournament<TTeam, T>(
        IEnumerable<TTeam> teams,
        Func<TTeam, int, T> pick,
        Func<TTeam, TTeam, double> beats,
        IEnumerable<double>? points = null
    )
        where TTeam : notnull
        where T : notnull => TournamentWithPlayIns(teams, team => [team], pick, beats, points);

    /// <summary>A <see cref="Tournament"/> in which two teams may play for one place. That game pays nothing, and a pick is of the place.</summary>
    /// <param name="places">A power of two of them, in bracket order.</param>
    /// <param name="entrants">A place's one or two teams.</param>
    /// <param name="pick">Names the elements, as in <see cref="Family.Bracket"/>.</param>
    /// <param name="beats">The chance that the first team beats the second, asked only with the first listed earlier.</param>
    /// <param name="points">The points for a win in each round; 1, 2, 4 and so on if absent.</param>
    public static Either<Failure, Distribution<T>> TournamentWithPlayIns<TPlace, TTeam, T>(
        IEnumerable<TPlace> places,
        Func<TPlace, IEnumerable<TTeam>> entrants,
        Func<TPlace, int, T> pick,
        Func<TTeam, TTeam, double> beats,
        IEnumerable<double>? points = null
    )
        where TPlace : notnull
        where T : notnull => FromKnockout(places, pick, points, (checks, field, _) =>
        {
            var listed = field.Items.Select(place => entrants(place).ToArray()).ToArray();
            foreach (var (place, _) in listed.Index().Where(place => place.Item.Length is not (1 or 2)))
                checks.Add($"{field.Name(place)} needs one team or two.", "id", place);
            (int Place, int Order, TTeam Team)[] all =
            [
                .. listed
                    .SelectMany(
                        (teams, place) => teams.Take(2).Select((team, i) => (Place: place, Order: 2 * place + i, team))
                    )
                    .OrderBy(entrant => entrant.Order % 2),
            ];
            var matrix = new double[all.Length * all.Length];
            foreach (var (a, upper) in all.Index())
            {
                foreach (var (b, lower) in all.Index().Where(other => other.Item.Order > upper.Order))
                {
                    if ((matrix[a * all.Length + b] = beats(upper.Team, lower.Team)) is not (>= 0 and <= 1))
                        checks.Add(
                            $"The chance that {Checks.Name(upper.Team)} beats {Checks.Name(lower.Team)} must lie between 0 and 1.",
                            "beats",
                            upper.Place
                        );
                    matrix[b * all.Length + a] = 1 - matrix[a * all.Length + b];
                }
            }
            return () => new PairwiseKnockout(field.Count, Array.ConvertAll(all, entrant => entrant.Place), matrix);
        });

    /// <summary>
    /// A knockout from each team's chance of winning each round, from 1, as forecasts give it. The champion is drawn first and
    /// the earlier games after, which meets consistent chances exactly. Each game's must sum to within 0.1 of 1.
    /// </summary>
    public static Either<Failure, Distribution<T>> RoundChances<TTeam, T>(
        IEnumerable<TTeam> teams,
        Func<TTeam, int, T> pick,
        Func<TTeam, int, double> chance,
        IEnumerable<double>? points = null
    )
        where TTeam : notnull
        where T : notnull => FromKnockout(teams, pick, points, (checks, field, picks) =>
        {
            var shares = Array.ConvertAll(Sets.All(picks.Count), slot =>
                chance(field[slot % field.Count], slot / field.Count + 1)
            );
            foreach (var (slot, share) in shares.Index().Where(share => share.Item is not (>= 0 and <= 1)))
                checks.Add(
                    $"The chance of {picks.Name(slot)} is {Checks.Format(share)}: it must lie between 0 and 1.",
                    "chance",
                    slot % field.Count
                );
            RoundShares.Check(checks, field.Count, shares, picks.Name, "chance");
            return () => new RoundShares(field.Count, shares);
        });

    /// <summary>A <see cref="Tournament"/> in which A beats B with probability 1 / (1 + 10^((B − A) / scale)), as in Elo's system.</summary>
    public static Either<Failure, Distribution<T>> RatedTournament<TTeam, T>(
        IEnumerable<TTeam> teams,
        Func<TTeam, int, T> pick,
        Func<TTeam, double> rating,
        double scale = 400,
        IEnumerable<double>? points = null
    )
        where TTeam : notnull
        where T : notnull
    {
        var checks = new Checks().Require(
            scale > 0 && Checks.IsOrdinary(scale),
            $"The rating scale is {Checks.Format(scale)}: it must be above 0.",
            "scale"
        );
        var field = checks.Ground(teams);
        checks.Numbers(field, rating, "rating");
        return checks.Bind(() =>
            Tournament(field.Items, pick, (a, b) => 1 / (1 + Math.Pow(10, (rating(b) - rating(a)) / scale)), points)
        );
    }

    // The last argument checks the caller's numbers, and says how to build the knockout if they pass.
    private static Either<Failure, Distribution<T>> FromKnockout<TTeam, T>(
        IEnumerable<TTeam> teams,
        Func<TTeam, int, T> pick,
        IEnumerable<double>? points,
        Func<Checks, Ground<TTeam>, Ground<T>, Func<Knockout>> read
    )
        where TTeam : notnull
        where T : notnull
    {
        var checks = new Checks();
        var (field, picks) = BracketOracle.Picks(checks, teams, pick);
        return checks.Bind(() =>
        {
            var (count, rounds, slots) = (field.Count, picks.Count / field.Count, Sets.All(picks.Count));
            double[] awards = [.. points ?? Enumerable.Range(0, rounds).Select(round => Math.ScaleB(1, round))];
            checks.Require(
                awards.Length == rounds,
                $"{count} teams play {rounds} rounds, but points are given for {awards.Length}.",
                "points"
            );
            checks.Require(awards.All(Checks.IsOrdinary), "Points must be finite numbers.", "points");
            var build = read(checks, field, picks);
            return checks.Then(() =>
                new Distribution<T>(
                    picks,
                    new TournamentModel(build(), slots, Array.ConvertAll(slots, slot => awards[slot / count]))
                )
            );
        });
    }
}
