using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Portfolio.Functional.IO;

namespace Portfolio.Functional.Tests;

/// <summary>Results kept by a service, through generated code alone.</summary>
public partial class Storing
{
    private static readonly string[] Roads = ["bridge", "ford", "tunnel"];

    // The bridge and the ford are each quick on one of two days, so together they take 10 minutes.
    private static SolveResult<string> Solved(Objective objective) =>
        Problem
            .Create(
                Matroid.Uniform(Roads, 1).Ok(),
                Distribution.Scenarios(Roads, new double[][] { [10, 30, 25], [30, 10, 25] }).Ok(),
                objective
            )
            .Bind(problem => Solver.Solve(problem, 2, new Seed(7)))
            .Ok();

    private static T Back<T>(T value, JsonTypeInfo<T> type) =>
        JsonSerializer.Deserialize(JsonSerializer.Serialize(value, type), type)!;

    private static SavedPortfolio Opened(string text) =>
        PortfolioFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "saved").Ok();

    [Fact]
    public void However_a_portfolio_of_costs_is_kept_its_quickest_is_picked()
    {
        var result = Solved(Objective.Minimize);
        SolutionPortfolio<string>[] kept =
        [
            result.Portfolio,
            new(result.Portfolio),
            Estimator.Select(result.Problem, [result.Portfolio], default).Ok(),
            Back(result.ToSaved(), Generated.Default.SavedResultString).Portfolio,
            JsonSerializer.Deserialize<SolutionPortfolio<string>>(JsonSerializer.Serialize(result.Portfolio))!,
            Opened(PortfolioFile.ToJson(result, "subset")).Portfolio,
            Opened(PortfolioFile.ToJson(new SavedPortfolio(result.Portfolio, null))).Portfolio,
            Opened(PortfolioFile.ToCsv(new SavedPortfolio(result.Portfolio, null))).Portfolio,
        ];
        Assert.All(kept, portfolio =>
        {
            Assert.Equal(["ford"], portfolio[Estimator.Pick(portfolio, road => road == "ford" ? 15 : 40)[0].Index]);
            Assert.Equal(15, Ranker.Create(portfolio, road => Array.IndexOf(Roads, road)).Best([40, 15, 1]).Score);
        });
    }

    [Fact]
    public void Results_come_back_from_json()
    {
        var saved = Solved(Objective.Minimize).ToSaved();
        var back = Back(saved, Generated.Default.SavedResultString);
        Assert.Equal(saved, back);
        Assert.Equal(
            (10, 20, 1, new Seed(7), Measure.Score),
            (back.Value.Mean, back.Single.Mean, back.CertifiedGain, back.Seed, back.Measure)
        );

        var none = new Bound(double.PositiveInfinity, "none") { Conditional = true };
        Assert.Equal(none, Back(none, Generated.Default.Bound));
        var unseen = new NewData(2, saved.Value, saved.Single, 5);
        Assert.Equal(unseen, Back(unseen, Generated.Default.NewData));
        var plan = new Solution<Arc>([new(0, 1), new(1, 2)]).WithAmounts(arc => arc.From + 0.5);
        Assert.Equal(plan, Back(plan, Generated.Default.SolutionArc));
    }

    [Theory]
    [InlineData("[[null]]")]
    [InlineData("[null]")]
    [InlineData("[\"a\"]")]
    [InlineData("7")]
    [InlineData("{\"solutions\": [[\"a\"]]}")]
    [InlineData("[{\"elements\": [\"a\"], \"amounts\": []}]")]
    [InlineData("[{\"elements\": [\"a\"], \"amounts\": [\"b\"]}]")]
    public void Other_json_is_no_portfolio(string text) =>
        Assert.Throws<JsonException>(() => JsonSerializer.Deserialize(text, Generated.Default.SolutionPortfolioString));

    [Fact]
    public void A_utility_is_not_saved_as_a_plain_mean()
    {
        var result = Solved(Objective.Minimize.WithUtility(minutes => -minutes * minutes));
        var json = JsonElement.Parse(PortfolioFile.ToJson(result, "subset"));
        Assert.True(json.GetProperty("utility").GetBoolean());
        Assert.Equal(-100, json.GetProperty("value").GetProperty("mean").GetDouble(), 6);
        Assert.Equal(10, json.GetProperty("score").GetDouble(), 6);
        Assert.Equal(Measure.Utility, result.ToSaved().Measure);
    }

    [Fact]
    public void A_thrown_failure_is_kept()
    {
        var outcome = Matroid.Uniform(Roads, -1);
        var thrown = Assert.ThrowsAny<InvalidOperationException>(() => outcome.OrThrow());
        Assert.Equal(outcome.Failed(), Assert.IsType<FailureException>(thrown).Failure);
        Assert.Equal(outcome.Failed().Message, thrown.Message);
    }

    internal sealed record Arc(int From, int To);

    [JsonSourceGenerationOptions(JsonSerializerDefaults.Web)]
    [JsonSerializable(typeof(SavedResult<string>))]
    [JsonSerializable(typeof(NewData))]
    [JsonSerializable(typeof(Solution<Arc>))]
    [JsonSerializable(typeof(Arc))]
    internal sealed partial class Generated : JsonSerializerContext;
}
