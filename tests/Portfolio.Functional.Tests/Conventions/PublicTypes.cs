using System.Reflection;
using System.Runtime.CompilerServices;
using Portfolio.Functional.IO;
using Portfolio.Functional.Learning;

namespace Portfolio.Functional.Tests;

public class PublicTypes
{
    private const BindingFlags Own =
        BindingFlags.Instance
        | BindingFlags.Static
        | BindingFlags.Public
        | BindingFlags.NonPublic
        | BindingFlags.DeclaredOnly;

    // The seam for solvers is a hot path, and so passes arrays and a meter as they are.
    private static readonly Type[] All =
    [
        .. new[] { typeof(Seed), typeof(Table), typeof(Policy) }
            .SelectMany(type => type.Assembly.ExportedTypes)
            .Where(type =>
                !type.IsEnum && !type.IsDefined(typeof(System.Diagnostics.CodeAnalysis.ExperimentalAttribute))
            ),
    ];

    [Fact]
    public void Public_types_are_immutable() => Assert.All(All, type =>
        {
            Assert.All(type.GetFields(Own), field => Assert.True(field.IsInitOnly || field.IsLiteral, field.Name));
            Assert.All(type.GetProperties().Where(property => property.DeclaringType != typeof(Exception)), property =>
            {
                Assert.True(
                    property.SetMethod?.ReturnParameter.GetRequiredCustomModifiers().Contains(typeof(IsExternalInit))
                        ?? true,
                    property.Name
                );
                Assert.DoesNotMatch(@"\[\]$|^I?(List|Dictionary|HashSet|Collection)`", property.PropertyType.Name);
            });
            Assert.True(type.IsSealed || type.GetConstructors().Length == 0);
        });

    [Fact]
    public void Every_public_record_compares_by_value()
    {
        object[] first = Samples(1),
            same = Samples(1),
            other = Samples(2);
        static string Name(Type type) => type.Name;
        Assert.Equal(
            All.Where(type =>
                    !type.IsAbstract
                    && !new[]
                    {
                        typeof(Table),
                        typeof(TableProblem),
                        typeof(TableRuns),
                        typeof(TableFeatures),
                        typeof(RowFolds),
                        typeof(RunTimes<>),
                        typeof(FeatureTable),
                        typeof(Policy<>),
                        typeof(SiteFile),
                        typeof(SolutionJson),
                        typeof(FailureException),
                        typeof(Rule<>),
                        typeof(PortfolioStep<>),
                    }.Contains(type)
                )
                .Select(Name)
                .Order(),
            first.Select(sample => Name(sample.GetType())).Distinct().Order()
        );
        Assert.All(Enumerable.Range(0, first.Length), i =>
        {
            Assert.True(
                first[i].Equals(same[i]) && first[i].GetHashCode() == same[i].GetHashCode(),
                first[i].GetType().Name
            );
            Assert.False(first[i].Equals(other[i]), first[i].GetType().Name);
        });
    }

    [Fact]
    public void Solutions_are_sets() => Assert.True(new Solution<string>(["a", "b", "a"]).Equals(new(["b", "a"])));

    private static double Product(int solution, int scenario) => solution * scenario;

    private static bool IsEmpty(IReadOnlyList<int> solution) => solution.Count == 0;

    private static object[] Samples(int n)
    {
        int[] elements = [0, 1, 2, 3];
        var (matroid, values) = (
            Matroid.Uniform(elements, n).Ok(),
            Distribution.Bernoulli(elements, e => 0.1 * n + 0.1 * e).Ok()
        );
        var problem = Problem.Create(matroid, values).Ok().Ban([0]).Ok();
        var (result, prefix) = (
            Solver.Solve(problem, 2, default).Ok(),
            Filtering.BasePrefixes(matroid, values.Mean).Last()
        );
        var scored = Problem.Scored<int, int>(Space.Listed([n]), [1], Product).Ok();
        var run = Paper.Run(problem, 2, default).Ok();
        var failure = Matroid.Uniform(elements, -n).Failed();
        return
        [
            new Seed((ulong)n),
            FeatureValue.FromDouble(n),
            new Turn<int>(0, n),
            new Schedule<int>([new(0, n)]),
            new ScheduleValue(n, 1),
            new PolicyValue(new(n, result.Value, result.Value, 5), result.Value, result.Value),
            CrossValidation
                .Run(
                    problem
                        .WithDistribution(
                            Distribution.Scenarios(elements, Enumerable.Repeat<double[]>([1, 2, 3, 4], 5)).Ok()
                        )
                        .Ok(),
                    1,
                    default
                )
                .Ok(),
            matroid,
            values,
            problem,
            result,
            result.Portfolio,
            result.Portfolio[0],
            result.Value,
            result.Bound,
            result.ToSaved(),
            scored,
            Space.Listed([n]),
            Solver.Solve(scored, 1, default).Ok(),
            result.Plan[0],
            new Entry<int>([n], [0]),
            problem
                .AgainstRivals(
                    [
                        [1],
                    ],
                    [n]
                )
                .Ok()
                .Contest!,
            problem.AgainstField(n, e => 0.25 * n).Ok(),
            Payouts
                .Of(
                    problem
                        .AgainstRivals(
                            [
                                [1],
                            ],
                            [n]
                        )
                        .Ok(),
                    [
                        [3],
                    ],
                    default,
                    entryFee: n
                )
                .Ok(),
            new Standing(n, 1, 0),
            new Feature<int>(IsEmpty, 0.25 * n),
            failure,
            new Interpretation("it is so", "--size", $"{n}"),
            failure.Faults[0],
            Family.Knapsack(elements, e => e, n).Ok(),
            Family.Lineup(elements, "ab", (e, _) => e >= n, e => e, 9).Ok(),
            Family.Route(elements, e => e, e => e + 1, 0, n).Ok(),
            Family.List([elements[n..]]).Ok(),
            Family.Bracket(elements[..(2 * n)], (team, round) => (team, round)).Ok(),
            Distribution.Normal(elements, e => e, _ => n).Ok(),
            Distribution
                .Scenarios(
                    [0],
                    [
                        [n],
                    ]
                )
                .Ok(),
            Distribution.Matches(elements, e => e / (2 * n), _ => 0.5 / n).Ok(),
            Distribution.CorrelatedNormal(elements, e => e, (_, _) => n).Ok(),
            Distribution.RatedTournament(elements, (team, round) => (team, round), team => team * n).Ok(),
            Objective.Minimize.WithTarget(n),
            new SolveOptions { Threads = n },
            Solver.Steps(problem, 2, default).Ok().Last(),
            Estimator.Profile(problem, result.Portfolio, default).Ok(),
            Estimator.Pick(result.Portfolio, _ => 1)[0],
            Ranker.Create(result.Portfolio, e => e, Sense.Maximize),
            prefix,
            prefix.Point(1),
            new PaperParts<int>().WithScale(1.0 / n),
            run,
            run.Winner,
            run.Winner.Prefix,
            Contention.Optimal(prefix.Point(1)).Ok(),
            MatroidAxioms.FindViolation(elements, set => set.Count != n, default).ToArray()[0],
            new ProblemOptions().WithColumn("p", $"{n}"),
            new SavedPortfolio(
                new([
                    [$"{n}"],
                ]),
                null
            ),
        ];
    }
}
