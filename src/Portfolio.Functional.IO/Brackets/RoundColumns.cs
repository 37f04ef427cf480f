using System.Globalization;
using System.Text.RegularExpressions;

namespace Portfolio.Functional.IO;

/// <summary>Finds the columns of a sheet that give each team's chance of winning each round of a bracket.</summary>
internal static partial class RoundColumns
{
    /// <summary>The columns, first round first. If there are not as many as the rounds, the caller reports it.</summary>
    public static int[] Of(Sheet sheet, int rounds, Reading reading)
    {
        int?[] mapped = [.. Enumerable.Range(1, rounds).Select(round => Mapped(sheet, $"round{round}", reading))];
        var free = sheet.Columns.Where(column => !mapped.Contains(column)).ToArray();
        int? Number(int column) =>
            Numbered().Match(Headers.Key(sheet.Header[column])) is { Success: true } match
                ? int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture)
                : null;
        int[] columns = [.. free.Where(column => Number(column) is not null).OrderBy(Number)];
        var wanted = mapped.Count(column => column is null);

        // Stages such as Sweet 16 are reached and not won, so their names do not give their rounds. Later ones have less chance in all.
        var stages = Array.FindAll(free, column =>
            Number(column) is null && Stage().IsMatch(Headers.Key(sheet.Header[column])) && sheet.HasNumber(column)
        );
        var usesStages = columns.Length < wanted && stages.Length > 0;
        if (usesStages)
            columns = [.. columns.Concat(stages).OrderByDescending(column => sheet.Numbers(column).Sum())];

        // One column too many is the play-in.
        if (wanted == 0)
            columns = [];
        else if (columns.Length == wanted + 1)
            columns = columns[1..];
        if (columns.Length != wanted)
            return [.. mapped.OfType<int>(), .. columns];
        var waiting = new Queue<int>(columns);
        var found = Array.ConvertAll(mapped, column => column ?? waiting.Dequeue());
        if (usesStages)
            reading.Notice(
                $"{sheet.Name}: the chances of winning each round are taken from {string.Join(", ", found.Select(column => sheet.Header[column]))}, in that order. --column round1=HEADER chooses another."
            );
        return found;
    }

    private static int? Mapped(Sheet sheet, string round, Reading reading) =>
        reading.Mapping(round) is not null && sheet.Find(round) is { } column && sheet.IsCalled(column, round)
            ? column
            : null;

    [GeneratedRegex("^(?:round|rd)([0-9]{1,2})(?:win)?$")]
    private static partial Regex Numbered();

    [GeneratedRegex(
        "^(?:(?:r|roundof|last)(?:64|32|16)|s(?:weet)?16|sweetsixteen|e(?:lite)?8|eliteeight|f(?:inal)?[42]|finalfour|finaltwo|titlegame|qf|sf|(?:quarter|semi)?finals?|champ(?:ion(?:ship)?)?|winner|title)$"
    )]
    private static partial Regex Stage();
}
