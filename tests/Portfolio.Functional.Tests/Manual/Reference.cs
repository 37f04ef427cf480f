using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Portfolio.Functional.Tests;

/// <summary>
/// Holds the reference page to the public API, which the compiler holds to the PublicAPI files. The words come from the doc comments.
/// PORTFOLIO_RECORD=1 writes the page again.
/// </summary>
public class Reference
{
    private static readonly string[] Projects =
    [
        "Portfolio.Functional",
        "Portfolio.Functional.IO",
        "Portfolio.Functional.Learning",
        "Portfolio.Functional.OrTools",
        "Portfolio.Functional.Testing",
    ];

    private static readonly (string Task, string Types)[] Tasks =
    [
        ("Say what is feasible", "Family Family<> Matroid Matroid<> Rule Rule<>"),
        ("Say what is uncertain", "Distribution Distribution<>"),
        ("Make and steer a problem", "Problem Problem<> Objective Sense Regret Entry<>"),
        (
            "Solve it",
            "Solver SolveOptions Method Effort Seed SolveResult<> PortfolioResult SolveStep<> PortfolioStep<> PlanStep PlanStepKind"
        ),
        ("Read the solutions", "SolutionPortfolio<> Solution<> Estimate Bound"),
        ("Store a result as JSON", "SavedResult SavedResult<> Measure SolutionJson"),
        ("Value, bound and pick", "Estimator Bounds CrossValidation NewData Profile Ranker RankedSolution"),
        ("Play against opponents", "Opponents Contest Counting Feature<> Payouts Payout Standing Crowd"),
        ("Use any score", "Space Space<> ScoredProblem<> ScoredProblems ScoredResult<>"),
        ("Share one core", "RunTimes RunTimes<> Scheduler Schedule<> Turn<> ScheduleValue"),
        ("Learn from features", "Policy Policy<> PolicyValue FeatureTable FeatureValue"),
        ("Weigh and hold out rows yourself", "History History<> RowFolds"),
        (
            "Read and write files",
            "Table ProblemFile ProblemOptions TableProblem TableFeatures SiteFile PortfolioFile SavedPortfolio ScheduleFile TableRuns"
        ),
        ("Solve a linear or integer program", "IntegerProgram ProgramOptions"),
        (
            "Plug in a solver of your own (experimental)",
            "SolverFamily ISolver ISolverSearch SolverTraits Request Reply LinearRule Bend Point Meter"
        ),
        ("Handle errors and limits", "Failure FailureKind Fault Interpretation Throwing FailureException Limits"),
        (
            "Take the paper's steps yourself",
            "Paper PaperParts<> PaperRun<> PaperCandidate<> PaperPrefix<> "
                + "Filtering BasePrefix<> Mixing FractionalPoint FractionalPoint<> Polytope Contention ContentionScheme<>"
        ),
        ("Audit an extension", "MatroidAxioms Axiom AxiomViolation<>"),
    ];

    [Fact]
    public void The_reference_page_has_every_public_member()
    {
        var path = Path.Combine(Folders.Root, "docs", "api.md");
        if (Environment.GetEnvironmentVariable("PORTFOLIO_RECORD") == "1")
            File.WriteAllText(path, Page());
        Assert.Equal(Page(), File.ReadAllText(path).ReplaceLineEndings("\n"));
    }

    private static string Page()
    {
        var members = Projects.SelectMany(Members).ToLookup(member => member.Type);
        var summaries = Projects.SelectMany(Summaries).ToLookup(summary => summary.Name);

        // Overloads are told apart by their number of parameters, and by whether they are for a scored problem.
        string Summary(string name, int? parameters = null, bool isScored = false) =>
            summaries[name]
                .OrderByDescending(own => (own.Parameters == parameters, own.IsScored == isScored))
                .FirstOrDefault()
                .Text
            ?? "";

        // The types of the testing package all serve the last task.
        var placed = Tasks.SelectMany(task => task.Types.Split(' ')).ToArray();
        var testing = Members(Projects[^1]).Select(member => member.Type).Distinct().ToArray();
        Assert.Equal(placed.Concat(testing).Order(), members.Select(type => type.Key).Order());
        var page = new StringBuilder(
            "# Reference\n\nThis page lists the public C# API by task. [The library](library.md) explains how the parts fit together, and [F#](fsharp.md) names\n"
                + "the F# functions. A test writes it from the code. `Result<T>` is short for `Either<Failure, T>`.\n"
        );
        foreach (var (task, types) in Tasks)
        {
            page.Append(CultureInfo.InvariantCulture, $"\n## {task}\n");
            foreach (var type in types.Split(' ').Concat(task == Tasks[^1].Task ? testing : []))
            {
                var heading = members[type].First(member => member.Name.Length == 0).Text;
                page.Append(CultureInfo.InvariantCulture, $"\n### `{heading}`\n\n{Summary(type)}\n");
                var listed = members[type].Where(member => member.Name.Length > 0).ToArray();
                page.Append(listed.Length > 0 ? "\n" : "");
                foreach (
                    var member in listed
                        .OrderBy(member => member.Parameters is not null)
                        .ThenBy(member => member.Name, StringComparer.Ordinal)
                )
                {
                    var words = Summary(
                        $"{type}.{member.Name}",
                        member.Parameters,
                        member.Text.Contains("(ScoredProblem")
                    );
                    page.Append($"- `{member.Text}` {(words == Summary(type) ? "" : words)}".TrimEnd() + "\n");
                }
            }
        }
        return page.ToString();
    }

    // A type's own line has no name. Members that the compiler writes for a record are left out.
    private static IEnumerable<(string Type, string Name, string Text, int? Parameters)> Members(string project)
    {
        var lines = Directory
            .GetFiles(Path.Combine(Folders.Root, "src", project), "PublicAPI.*.txt")
            .SelectMany(File.ReadAllLines)
            .Where(line =>
                !Regex.IsMatch(
                    line,
                    @"^#|^$|<Clone>|operator|EqualityContract|PrintMembers| original\)|\.(Equals|GetHashCode|ToString|Deconstruct|GetEnumerator)\(|\.init ->"
                )
            )
            .Order(StringComparer.Ordinal);
        foreach (var line in lines)
        {
            var brief = Regex.Replace(
                line,
                @"^(?:\[\w+\]|~|static |const |override |abstract |virtual |readonly )+|!|(?:Portfolio\.Functional(?:\.IO|\.Learning|\.OrTools|\.Solvers|\.Testing)?|System(?:\.Collections\.Generic|\.Threading|\.IO)?|LanguageExt|FsCheck)\.",
                ""
            );
            brief = Regex.Replace(brief.Replace("Either<Failure, ", "Result<"), @"default\([^()]*\)", "default");
            var parts = Regex
                .Match(
                    brief,
                    @"^(?<type>(?<base>\w+)(?<generic><[^>]*>)?)(?:\.(?<member>(?<name>\w+).*?)(?:\.get)? -> (?<returns>.*))?$"
                )
                .Groups;
            var type = parts["base"].Value + (parts["generic"].Success ? "<>" : "");
            var (member, returns) = (parts["member"].Value, parts["returns"].Value);
            var isConstructor = parts["name"].Value == parts["base"].Value;
            var text =
                !parts["name"].Success ? brief
                : isConstructor ? $"new {member}"
                : returns == type && !member.Contains('(') && member.Contains(" = ") ? parts["name"].Value
                : $"{(line.StartsWith("static ", StringComparison.Ordinal) ? "static " : "")}{returns} {member}";
            yield return (type, isConstructor ? "#ctor" : parts["name"].Value, text, ParameterCount(member));
        }
    }

    private static IEnumerable<(string Name, string Text, int? Parameters, bool IsScored)> Summaries(string project)
    {
        static string Words(XNode node) =>
            node switch
            {
                XElement { Name.LocalName: "see" } link =>
                    $"`{Regex.Match((string)link.Attribute("cref")!, @"(\w+)(?:`+\d+)?(?:\(.*)?$").Groups[1]}`",
                XElement { Name.LocalName: "paramref" or "typeparamref" } name =>
                    $"`{(string)name.Attribute("name")!}`",
                XElement code => $"`{code.Value}`",
                _ => ((XText)node).Value,
            };
        foreach (
            var member in XDocument.Load(Path.Combine(AppContext.BaseDirectory, $"{project}.xml")).Descendants("member")
        )
        {
            var id = (string)member.Attribute("name")!;
            var name = Regex.Replace(
                id[2..].Split('(')[0],
                @"^Portfolio\.Functional\.(?:IO\.|Learning\.|OrTools\.|Solvers\.|Testing\.)?|``\d+",
                ""
            );
            var words = string.Concat(member.Element("summary")?.Nodes().Select(Words) ?? []);
            yield return (
                Regex.Replace(name, @"`\d+", "<>"),
                Regex.Replace(words, @"\s+", " ").Trim(),
                id[0] == 'M' ? ParameterCount(id) ?? 0 : null,
                id.Contains("(Portfolio.Functional.ScoredProblem")
            );
        }
    }

    private static int? ParameterCount(string signature)
    {
        var open = signature.IndexOf('(');
        if (open < 0)
            return null;
        var list = signature[(open + 1)..signature.LastIndexOf(')')];
        for (var before = ""; before != list; )
            (before, list) = (list, Regex.Replace(list, @"<[^<>]*>|\{[^{}]*\}|\([^()]*\)", ""));
        return list.Length == 0 ? 0 : list.Split(',').Length;
    }
}
