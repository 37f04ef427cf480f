using System.CommandLine;
using System.CommandLine.Help;
using Portfolio.Functional.IO;

namespace Portfolio.Functional.Cli;

/// <summary>The commands and their options. Values are taken as text, so that <see cref="Arguments"/> can word their errors.</summary>
internal sealed class Grammar
{
    // A RootCommand would take its name from the assembly.
    public Command Root { get; } =
        new(
            "portfolio",
            "Choose k solutions so that the best of them, once the values are known, is as good as possible."
        )
        {
            new HelpOption(),
            new VersionOption(),
            Build(
                "solve",
                "Choose a portfolio.",
                [
                    .. Problem(),
                    Text(
                        "-k",
                        "N",
                        "How many solutions to choose; 1..N shows the value of each number. With an entries file or --repair, it is their number unless given. For schedule, the most solvers."
                    ),
                    .. Solving(),
                    .. Steering(),
                    .. Outputs(),
                ]
            ),
            Build(
                "evaluate",
                "Value a saved or hand-written portfolio.\n\nExample:\n  portfolio evaluate subset items.csv --size 3 --portfolio saved.json",
                [
                    .. Problem(),
                    Saved(),
                    Text("--samples", "N", "Draws to take when the value is not exact."),
                    Explain(),
                    .. Steering(),
                    .. Outputs(),
                ]
            ),
            Build(
                "pick",
                "Rank saved solutions under today's values, without solving.\n\nExample:\n  portfolio pick --portfolio saved.json --values today.csv",
                [
                    Saved(),
                    Text("--values", "FILE", "Rows of id and value, or one wide row."),
                    Text(
                        "--scenarios",
                        "FILE",
                        "Instead, a table of scenarios: say which solution is the best in each."
                    ),
                    Text("--absent", "X", "The value of ids that the file leaves out, and of runs that failed."),
                    Flag("--minimize", "Lower scores are better, if the saved file does not say."),
                    Flag("--maximize", "Higher scores are better, whatever the saved file says."),
                    Explain(),
                    Sheet("--values or --scenarios"),
                    Encoding(),
                    ToSymbol(OptionTable.Ignore),
                    ToSymbol(OptionTable.Solved),
                    .. Declared(OptionTopic.Cells),
                    Json(),
                ]
            ),
        };

    private static Command Build(string name, string description, Symbol[] symbols)
    {
        var command = new Command(name, description);
        foreach (var symbol in symbols)
        {
            if (symbol is Option option)
                command.Add(option);
            else
                command.Add((Argument)symbol);
        }
        return command;
    }

    private static Symbol[] Problem() =>
        [
            new Argument<string>("KIND") { Arity = ArgumentArity.ZeroOrOne },
            new Argument<string>("FILE")
            {
                Description = "A CSV, TSV, Excel, ARFF, TNTP or DIMACS table, or a program; - for standard input.",
                Arity = ArgumentArity.ZeroOrOne,
            },
            .. Declared(
                OptionTopic.Capacity,
                OptionTopic.Lineup,
                OptionTopic.Route,
                OptionTopic.Subset,
                OptionTopic.Pool,
                OptionTopic.Bracket,
                OptionTopic.Values,
                OptionTopic.Runs,
                OptionTopic.Objective
            ),
            Text("--rivals", "SAVED", "Play against opponents who hold exactly these solutions."),
            .. Declared(OptionTopic.Opponents, OptionTopic.Rows),
            Text("--seed", "N", "The same seed gives the same result (0)."),
            Text("--threads", "N", "The most threads to use (all cores)."),
            Sheet("FILE"),
            Encoding(),
            .. Declared(OptionTopic.Cells),
        ];

    private static IEnumerable<Symbol> Declared(params OptionTopic[] topics) =>
        OptionTable.About(topics).Select(ToSymbol);

    private static Symbol ToSymbol(ProblemOption option)
    {
        if (option.ValueName is not { } value)
            return Flag(option.Flag, option.Help);
        return option.IsRepeatable ? Many(option.Flag, value, option.Help) : Text(option.Flag, value, option.Help);
    }

    private static Symbol[] Solving() =>
        [
            Text("--method", "NAME", "auto (default), paper, disjoint, greedy or exact."),
            Text("--effort", "NAME", "The most work: quick, normal (default) or thorough."),
            Text("--time-limit", "S", "Stop after S seconds with the best so far, as Ctrl-C does."),
            Text(
                "--folds",
                "N",
                "Cross-validate scenarios in N folds; 0 turns it off. Default 5, or 1 for a large table."
            ),
            Text(
                "--certify",
                "F",
                "After the search, tighten the bound until this share of the gain is proved: 0.9 or 90%."
            ),
            Text("--holdout", "F", "Solve without this share of the scenarios, and value the result on it."),
            Text("--keep", "SAVED", "These solutions stay, and count toward k."),
            Text("--repair", "SAVED", "The same, and those that are no longer allowed change as little as they can."),
            Text("--start", "SAVED", "Search from these solutions too. Any of them may change."),
            Explain(),
        ];

    private static Symbol[] Steering() =>
        [
            Many("--lock", "ID", "In every solution, or for list, in the portfolio. Repeatable."),
            Many("--ban", "ID", "In no solution. Repeatable."),
            .. Declared(OptionTopic.Rules),
            Text(
                "--within",
                "F",
                "No solution's mean is worse than the best mean by more than this share: 0.1 or 10%."
            ),
            Text("--max-exposure", "F", "No element is in more than this share of the solutions: 0.3 or 30%."),
            Many("--exposure", "ID=MIN:MAX", "One element's shares; either may be empty. Repeatable."),
            Text("--min-different", "N", "Each solution has at least N elements that any other lacks."),
        ];

    private static Symbol[] Outputs() =>
        [
            Json(),
            Text("--out", "FILE", "Save the result as .json or .csv."),
            Text("--report", "FILE.html", "Write a page of the solutions and charts."),
            Text("--field-out", "FILE", "Save one drawn field as .json or .csv."),
            Text("--upload", "FILE.csv", "lineup: save the line-ups as the site takes them."),
        ];

    private static Option<string> Saved() => Text("--portfolio", "SAVED", "A portfolio saved as JSON or CSV.");

    private static Option<string> Encoding() =>
        Text(
            "--encoding",
            "NAME",
            "The encoding of text files, such as windows-1252 (UTF-8, or what a byte-order mark says)."
        );

    private static Option<string> Sheet(string table) =>
        Text(
            "--sheet",
            "NAME",
            $"The sheet of {table}, if it is a workbook. BOOK.xlsx#NAME does the same for any table."
        );

    private static Option<bool> Explain() =>
        Flag("--explain", "Print each step of the work, with the value that it reached.");

    private static Option<bool> Json() => Flag("--json", "Print the result as JSON.");

    private static Option<string> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    private static Option<string[]> Many(string name, string value, string description) =>
        new(name)
        {
            HelpName = value,
            Description = description,
            Arity = ArgumentArity.OneOrMore,
        };

    private static Option<bool> Flag(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };
}
