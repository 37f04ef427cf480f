using System.Text.RegularExpressions;

namespace Portfolio.Functional.Tests;

/// <summary>Holds the manual to the product.</summary>
public class Pages : Sandbox
{
    public static TheoryData<string> All =>
        [
            "README.md",
            "CONTRIBUTING.md",
            .. Directory
                .GetFiles(Path.Combine(Folders.Root, "docs"), "*.md")
                .Select(file => $"docs/{Path.GetFileName(file)}"),
        ];

    [Theory]
    [MemberData(nameof(All))]
    public void Code_is_that_of_the_tests_and_commands_run(string page)
    {
        var printed = "";
        foreach (
            Match block in Regex.Matches(
                Read(page),
                "^```(\\w*)\n(.*?)^```",
                RegexOptions.Multiline | RegexOptions.Singleline
            )
        )
        {
            var text = block.Groups[2].Value;
            switch (block.Groups[1].Value)
            {
                case "csharp":
                    Assert.Contains(Code(text), Code(CSharpExamples()));
                    break;
                case "fsharp":
                    Assert.All(text.Split("\n\n"), part =>
                        Assert.Contains(Code(part), Code(Read("tests/Portfolio.Functional.FSharp.Tests/Manual.fs")))
                    );
                    break;
                case "sh":
                    foreach (
                        Match command in Regex.Matches(
                            text,
                            @"^(?:portfolio|dotnet run .*Functional\.Cli --) (.*)$",
                            RegexOptions.Multiline
                        )
                    )
                    {
                        var ran = Run(command.Groups[1].Value.Replace("docs/examples/", ""));
                        Assert.True(ran.Status == 0, ran.ToString());
                        printed = ran.Output;
                    }
                    break;
                case "mermaid" or "pseudocode" or "python":
                    break;
                default:
                    Assert.Equal(printed, text);
                    break;
            }
        }
        Assert.All(Regex.Matches(Read(page), @"\]\((?!http)([^)#]+)"), link =>
            Assert.True(
                Path.Exists(Path.GetFullPath(Path.Combine(Folders.Root, page, "..", link.Groups[1].Value))),
                link.Value
            )
        );
    }

    private static string Read(string path) => File.ReadAllText(Path.Combine(Folders.Root, path));

    private static string CSharpExamples() =>
        string.Concat(
            Directory
                .GetFiles(Path.Combine(Folders.Root, "tests/Portfolio.Functional.Tests/Manual"), "*Examples.cs")
                .Select(File.ReadAllText)
        );

    private static string Code(string text) =>
        string.Join(
            '\n',
            text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                .Where(line => !Regex.IsMatch(line, "^(using Portfolio|open Portfolio|#r )"))
        );
}
