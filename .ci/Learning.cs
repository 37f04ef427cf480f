using Portfolio.Functional;
using Portfolio.Functional.Learning;

int[] sizes = [.. Enumerable.Range(1, 40)];
var times = sizes.Select(size => size <= 20 ? new[] { 45, double.NaN } : [double.NaN, 45]);
var runs = RunTimes.Create(["tabu", "branch"], times, cutoff: 60).OrThrow();
var features = FeatureTable.OfNumbers(sizes.Select(size => new double[] { size })).OrThrow();
var policy = Policy.Fit(runs, features, new Seed(1)).OrThrow();
Console.WriteLine($"Take {policy.For([35]).OrThrow()}");
