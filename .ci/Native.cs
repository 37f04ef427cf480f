// A service's use of the core, for publishing with Native AOT: solve, store the result as JSON, read it back, and pick.
using System.Text.Json;
using System.Text.Json.Serialization;
using Portfolio.Functional;

int[] roads = [0, 1, 2];
double[][] minutes =
[
    [10, 30, 25],
    [30, 10, 25],
];
var solved =
    from family in Matroid.Uniform(roads, 1)
    from past in Distribution.Scenarios(roads, minutes)
    from problem in Problem.Create(family, past, Objective.Minimize)
    from result in Solver.Solve(problem, k: 2, new Seed(1))
    select result.ToSaved();

var text = JsonSerializer.Serialize(solved.OrThrow(), Stored.Default.SavedResultInt32);
var saved = JsonSerializer.Deserialize(text, Stored.Default.SavedResultInt32)!;
var quickest = saved.Portfolio[Ranker.Create(saved.Portfolio, road => road).Best([40, 15, 1]).Index];

// No code here makes a portfolio of these elements, so only the converter can.
var onlyRead = JsonSerializer.Deserialize("[[7]]", Stored.Default.SolutionPortfolioInt64);
Console.WriteLine($"Worth {saved.Value.Mean}, same {saved == solved.OrThrow()}, take {quickest}, read {onlyRead}");

[JsonSerializable(typeof(SavedResult<int>))]
[JsonSerializable(typeof(SolutionPortfolio<long>))]
[JsonSerializable(typeof(long))]
internal sealed partial class Stored : JsonSerializerContext;
