using System.Text.Json;

namespace Portfolio.Functional.IO;

/// <summary>What is reported of a contest beside its value.</summary>
/// <param name="Contest">The opponents and the prizes.</param>
/// <param name="Payout">What all the entries win.</param>
/// <param name="Crowd">The value if the crowd is right, where that has a meaning.</param>
/// <param name="Standings">How each entry did, once that is certain.</param>
internal sealed record ContestFigures(
    Contest Contest,
    Payout Payout,
    Estimate? Crowd,
    IReadOnlyList<Standing>? Standings
)
{
    // A longer list of prizes is cut here, and given whole as ranges.
    private const int MostPrizesListed = 100;

    /// <summary>Takes the figures, which needs a simulation or two. Null if the problem has no opponents.</summary>
    public static ContestFigures? Of(
        Problem<string> problem,
        ResultDocument result,
        ContestTerms? terms,
        int? threads,
        CancellationToken cancellation
    )
    {
        if (problem.Contest is not { } contest)
            return null;
        var stopped = result.Solved?.Finished == false ? new CancellationToken(canceled: true) : cancellation;
        var payout = Payouts.Of(problem, result.Portfolio, result.Seed, terms?.EntryFee, threads, stopped).OrThrow();

        // A quarter of the value's draws are enough for a figure that is printed beside it.
        long? draws = result.Value.Exact ? null : Math.Max(2, result.Value.Samples / 4);
        var crowd = terms?.Crowd is { } values
            ? problem
                .WithDistribution(values)
                .Bind(shifted => shifted.WithAnyExposure())
                .Bind(shifted => Estimator.Evaluate(shifted, result.Portfolio, result.Seed, draws, threads, stopped))
                .Value()
            : null;
        return new(contest, payout, crowd, Payouts.Standings(problem, result.Portfolio).Value());
    }

    /// <summary>What so many entries would win in all if every entry in the contest had the same chances.</summary>
    public double FairWinnings(int entries) =>
        Contest.Prizes.Take(entries + Contest.Opponents).Sum() * entries / (entries + Contest.Opponents);

    public void Write(Utf8JsonWriter json)
    {
        WriteContest(json);
        json.WriteNumber(ResultField.Winnings.Name(), Payout.Winnings.Mean);
        json.WriteNumber(ResultField.Paid.Name(), Payout.Paid);
        if (Payout.Profit is { } profit)
        {
            json.WriteStartObject(ResultField.Profit.Name());
            WriteInterval(json, profit);
            json.WriteNumber("fees", Payout.Fees!.Value);
            if (Payout.Return is { } onFees)
                json.WriteNumber("return", onFees);
            json.WriteNumber("chance", Payout.ProfitChance!.Mean);
            json.WriteNumber("chanceLow", Payout.ProfitChance.Low);
            json.WriteNumber("chanceHigh", Payout.ProfitChance.High);
            json.WriteEndObject();
        }
        if (Crowd is not null)
        {
            json.WriteStartObject(ResultField.Crowd.Name());
            WriteInterval(json, Crowd);
            json.WriteEndObject();
        }
        if (Standings is null)
            return;
        json.WriteStartArray(ResultField.Standings.Name());
        foreach (var (score, place, prize) in Standings)
        {
            json.WriteStartObject();
            json.WriteNumber("score", score);
            json.WriteNumber("place", place);
            json.WriteNumber("prize", prize);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    private static void WriteInterval(Utf8JsonWriter json, Estimate estimate)
    {
        json.WriteNumber("mean", estimate.Mean);
        json.WriteNumber("low", estimate.Low);
        json.WriteNumber("high", estimate.High);
    }

    private void WriteContest(Utf8JsonWriter json)
    {
        var prizes = Contest.Prizes;
        json.WriteStartObject(ResultField.Contest.Name());
        json.WriteNumber("opponents", Contest.Opponents);
        json.WriteStartArray("prizes");
        foreach (var prize in prizes.Take(MostPrizesListed))
            json.WriteNumberValue(prize);
        json.WriteEndArray();
        if (prizes.Count > MostPrizesListed)
        {
            json.WriteStartArray("payouts");

            // Prizes never rise, so the places that pay the same are together.
            foreach (var places in Enumerable.Range(1, prizes.Count).GroupBy(place => prizes[place - 1]))
            {
                json.WriteStartObject();
                json.WriteNumber("from", places.First());
                json.WriteNumber("to", places.Last());
                json.WriteNumber("prize", places.Key);
                json.WriteEndObject();
            }
            json.WriteEndArray();
        }
        json.WriteString("count", Contest.Counting == Counting.All ? "all" : "best");
        json.WriteEndObject();
    }
}
