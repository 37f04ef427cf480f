using System.CommandLine;
using Portfolio.Functional.IO;

namespace Portfolio.Functional.Cli;

/// <summary>Writes the help from the grammar and the kinds' declarations. Given a kind, it has only that kind's options.</summary>
internal sealed class Help(TextWriter output, int width)
{
    private const int Indent = 2;
    private const int NameWidth = 25;

    public void Write(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        if (command.Subcommands.Count > 0)
            WriteCommands(command);
        else if (command.Arguments.Count > 0)
            WriteProblem(command, new Arguments(parsed).Kind());
        else
        {
            WriteUsage(command, "[options]");
            WriteOptions("Options", command.Options, kind: null);
        }
    }

    private void WriteCommands(Command root)
    {
        Wrap("", root.Description!);
        Heading("Commands");
        foreach (var command in root.Subcommands)
            Row(command.Name, command.Description!.Split('\n')[0]);
        WriteKinds();
        Heading("Options");
        Row("-h, --help", "Show help. For one kind's options: portfolio solve KIND --help");
        Row("--version", "Show the version.");
    }

    private void WriteProblem(Command command, Kind? kind)
    {
        if (kind is null)
        {
            WriteUsage(command, "KIND FILE [options]");
            output.WriteLine($"\nFor one kind's options: portfolio {command.Name} KIND --help");
            Wrap("FILE: ", command.Arguments[^1].Description!);
            WriteKinds(withExamples: command.Name == "solve");
        }
        else
            WriteKind(command, kind);

        var inContest = kind is not null && HelpTopics.IsContest(kind);
        var sections = command
            .Options.Where(option => kind is null || HelpTopics.Takes(kind, option.Name))
            .ToLookup(option => HelpTopics.Heading(option.Name, inContest));
        foreach (var heading in HelpTopics.Headings.Where(sections.Contains))
        {
            if (heading != HelpTopics.Contests || inContest)
                WriteOptions(heading, sections[heading], kind);
            else
            {
                var contests = ProgramKind.AllKinds.Where(HelpTopics.IsContest).Select(contest => contest.Name);
                Heading($"{heading} (described in the help of {string.Join(", ", contests)})");
                Wrap(new(' ', Indent), string.Join(", ", sections[heading].Select(option => option.Name)));
            }
        }
    }

    private void WriteKind(Command command, Kind kind)
    {
        var needs = string.Concat(kind.Needs.Select(option => $"{option.Flag} {option.ValueName} "));
        output.WriteLine($"Usage: portfolio {command.Name} {kind.Name} FILE {needs}[options]\n");
        Wrap($"{kind.Name}: ", $"{kind.Summary}.");
        if (kind != ProgramKind.Kind && kind.Takes.Contains(OptionTable.Scenarios))
            Wrap(
                "",
                "Values come from a column p (with an optional value), a column mean (with sd or --spread), or --scenarios."
            );
        if (command.Name == "solve")
            output.WriteLine($"\nExample:\n  portfolio solve {kind.Name} {kind.Example}");
    }

    private void WriteUsage(Command command, string rest) =>
        output.WriteLine($"Usage: portfolio {command.Name} {rest}\n\n{command.Description}");

    private void WriteKinds(bool withExamples = true)
    {
        foreach (var kinds in ProgramKind.AllKinds.GroupBy(HelpTopics.IsContest).OrderBy(kinds => kinds.Key))
        {
            Heading(kinds.Key ? "Kinds for contests" : "Kinds, by what a solution is");
            foreach (var kind in kinds)
            {
                // What follows the semicolon describes the file, which a contest leaves to its own help.
                Wrap($"  {kind.Name}: ", kinds.Key ? kind.Summary.Split(';')[0] : kind.Summary);
                if (withExamples)
                    output.WriteLine($"    portfolio solve {kind.Name} {kind.Example}");
            }
        }
    }

    private void WriteOptions(string heading, IEnumerable<Option> options, Kind? kind)
    {
        Heading(heading);
        foreach (var option in options)
            Row(
                $"{option.Name} {option.HelpName}".TrimEnd(),
                kind is null ? option.Description! : HelpTopics.Description(option.Description!, kind)
            );
    }

    private void Heading(string text) => output.WriteLine($"\n{text}:");

    private void Row(string name, string text)
    {
        var lead = new string(' ', Indent) + name;
        if (name.Length >= NameWidth)
        {
            output.WriteLine(lead);
            lead = "";
        }
        Wrap(lead.PadRight(Indent + NameWidth), text);
    }

    // Later lines begin under the text's first word.
    private void Wrap(string lead, string text)
    {
        var words = text.Split(' ');
        var line = lead + words[0];
        foreach (var word in words.Skip(1))
        {
            if (line.Length + 1 + word.Length < width)
                line += " " + word;
            else
            {
                output.WriteLine(line);
                line = new string(' ', lead.Length) + word;
            }
        }
        output.WriteLine(line);
    }
}
