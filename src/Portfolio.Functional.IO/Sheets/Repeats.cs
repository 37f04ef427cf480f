namespace Portfolio.Functional.IO;

internal static class Repeats
{
    /// <summary>Makes names distinct by numbering those that come again: with the mark #, A and A become A and A#2.</summary>
    public static string[] Numbered(IEnumerable<string> names, string mark)
    {
        var copies = new Dictionary<string, int>();
        List<string> numbered = [];
        foreach (var name in names)
        {
            var copy = copies.GetValueOrDefault(name) + 1;
            copies[name] = copy;
            numbered.Add(copy == 1 ? name : $"{name}{mark}{copy}");
        }
        return [.. numbered];
    }
}
