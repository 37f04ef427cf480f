using System.Text.RegularExpressions;

namespace Portfolio.Functional.Properties;

/// <summary>A renamed class must not leave a claim without its property, or drop silently out of a mutation run.</summary>
public partial class Guarantees
{
    private static readonly string[] Classes = Array.ConvertAll(typeof(Guarantees).Assembly.GetExportedTypes(), type =>
        type.Name
    );

    [Fact]
    public void Every_claim_names_properties_that_exist()
    {
        var claims = File.ReadLines(Path.Combine(Folders.Root, "docs", "guarantees.md"))
            .TakeWhile(line => line != "## Proofs")
            .Where(line =>
                line.StartsWith("| ", StringComparison.Ordinal) && !line.StartsWith("| Claim", StringComparison.Ordinal)
            )
            .ToArray();
        Assert.NotEmpty(claims);
        Assert.All(claims.SelectMany(claim => claim.Split('|')[^2].Split(',')), name =>
            Assert.Contains(name.Trim(' ', '`'), Classes)
        );
    }

    [Fact]
    public void Every_mutation_run_names_properties_that_exist()
    {
        var names = Directory
            .GetFiles(Path.Combine(Folders.Root, "properties", "mutation"))
            .SelectMany(file => Filtered().Matches(File.ReadAllText(file)))
            .ToArray();
        Assert.NotEmpty(names);
        Assert.All(names, name => Assert.Contains(name.Groups[1].Value, Classes));
    }

    [GeneratedRegex(@"~Properties\.(\w+)\.")]
    private static partial Regex Filtered();
}
