using System.Text.RegularExpressions;
using Portfolio.Functional.IO;

namespace Portfolio.Functional.Cli;

/// <summary>Which options a kind's help lists, under which headings, and in which words.</summary>
internal static class HelpTopics
{
    public const string Contests = "Contests";

    private const string Problem = "The problem";

    // An option that no heading claims is part of the problem. A flag's heading wins over its topic's.
    private static readonly (string Heading, OptionTopic[] Topics, string Flags)[] Sections =
    [
        (Problem, [], ""),
        ("Values", [OptionTopic.Values], ""),
        ("Objective", [OptionTopic.Objective], ""),
        ("Rules", [OptionTopic.Rules], "--lock --ban --within --max-exposure --exposure --min-different"),
        ("Work", [], "--method --effort --time-limit --certify --keep --repair --start --samples --seed --threads"),
        ("The value on new data", [], "--folds --fold-by --holdout"),
        ("Reading tables", [OptionTopic.Rows, OptionTopic.Cells], "--sheet --encoding"),
        ("Output", [], "--json --out --report --explain --upload"),
        (Contests, [OptionTopic.Opponents], "--rivals --field-out"),
    ];

    public static IEnumerable<string> Headings => Sections.Select(section => section.Heading);

    public static bool IsContest(Kind kind) => Array.Exists(kind.Takes, option => IsOfContests(option.Topic));

    /// <summary>Whether the kind has any use for this option of solve or evaluate.</summary>
    public static bool Takes(Kind kind, string flag) =>
        !kind.Refuses.Contains(flag)
        && flag switch
        {
            "--upload" => kind == LineupKind.Kind,
            "--folds" or "--holdout" => kind.Takes.Contains(OptionTable.FoldBy),
            _ => Declared(flag) is not { AppliesToEveryKind: false } option
                || kind.Needs.Concat(kind.Takes).Contains(option),
        };

    /// <summary>Outside a contest's own help, all that is said of sport goes under <see cref="Contests"/>.</summary>
    public static string Heading(string flag, bool inContest)
    {
        var topic = Declared(flag)?.Topic;
        if (!inContest && (IsOfContests(topic) || flag is "--upload" or "--stack" or "--bring-back" or "--avoid"))
            return Contests;
        return Array.Find(Sections, section => section.Flags.Split(' ').Contains(flag)).Heading
            ?? Array.Find(Sections, section => section.Topics.Any(own => own == topic)).Heading
            ?? Problem;
    }

    /// <summary>A description may have a part for each of several kinds, as in "pool: this. lineup: that." This is one kind's.</summary>
    public static string Description(string whole, Kind kind)
    {
        if (whole.Split($" For {ScheduleKind.Kind.Name}, ") is [var general, var own])
            return kind == ScheduleKind.Kind ? char.ToUpperInvariant(own[0]) + own[1..] : general;
        var name = $"(?:{string.Join('|', ProgramKind.AllKinds.Select(each => each.Name))})";
        var parts = Regex.Split(whole, $@"(?:^|(?<=\.) )({name}(?:, {name})*): ");
        if (parts is not ["", _, ..])
            return whole;

        // Kinds and their texts alternate. A kind that borrows another's options gets the first text.
        var text = parts[Math.Max(1, Array.FindIndex(parts, part => part.Split(", ").Contains(kind.Name))) + 1];

        // A name such as dk-nfl keeps its case.
        return text.Split(' ')[0].Contains('-') ? text : char.ToUpperInvariant(text[0]) + text[1..];
    }

    private static bool IsOfContests(OptionTopic? topic) =>
        topic is OptionTopic.Lineup or OptionTopic.Pool or OptionTopic.Bracket;

    private static ProblemOption? Declared(string flag) =>
        OptionTable.All.FirstOrDefault(option => option.Flag == flag);
}
