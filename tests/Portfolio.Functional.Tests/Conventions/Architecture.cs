using System.Text.RegularExpressions;
using Mono.Cecil;

namespace Portfolio.Functional.Tests;

public class Architecture
{
    // It adds members to these types. That nothing else needs it is shown by building without it.
    private const string Leaf = "Contests";

    private static bool IsExtendedByLeaf(string type) => Regex.IsMatch(type, @"\.(Problem`1|Family|Distribution)$");

    [Theory]
    [InlineData(
        "Portfolio.Functional",
        "Randomness Work Model Kernels Matroids Families Rules Distributions Estimation Loop Tables States "
            + "Goals Paper Search Scores Problems Bounds Sums Solving Contests"
    )]
    [InlineData("Portfolio.Functional.IO", "Tables SiteData Options Sheets Kinds Brackets Sites Problems Results")]
    [InlineData("Portfolio.Functional.Learning", "Features Schedules Policies")]
    [InlineData("Portfolio.Functional.Cli", "Arguments Display Commands")]
    public void Imports_run_from_later_folders_to_earlier_ones(string project, string order)
    {
        var folders = order.Split(' ');
        var declared = FolderOfEachType(project);
        Assert.Equal(folders.Order(), declared.Values.Distinct().Order());
        var layer = declared.ToDictionary(type => type.Key, type => Array.IndexOf(folders, type.Value));
        using var module = Module(project);
        var uses = (
            from type in module.GetTypes()
            from used in Uses(type)
            where !(IsExtendedByLeaf(Outermost(type)) && declared.GetValueOrDefault(Outermost(used)) == Leaf)
            where layer.ContainsKey(Outermost(type)) && layer.ContainsKey(Outermost(used))
            select (User: Outermost(type), Used: Outermost(used))
        )
            .Distinct()
            .ToArray();
        Assert.Contains(uses, use => layer[use.Used] < layer[use.User]);
        Assert.DoesNotContain(uses, use => layer[use.Used] > layer[use.User]);
    }

    // Its collections are empty when built from a literal and slow to compare, and its extension methods, which need no
    // using directive, take over calls that look like LINQ's.
    [Theory]
    [InlineData("Portfolio.Functional")]
    [InlineData("Portfolio.Functional.IO")]
    [InlineData("Portfolio.Functional.Learning")]
    [InlineData("Portfolio.Functional.Cli")]
    public void Only_LanguageExts_results_are_used(string project)
    {
        using var module = Module(project);
        var used = module
            .GetMemberReferences()
            .Where(member => member.DeclaringType.Scope.Name == "LanguageExt.Core")
            .ToArray();
        Assert.NotEmpty(used);
        Assert.Empty(
            used.Where(member => !Regex.IsMatch(member.DeclaringType.Name, "^(Either`2|Option`1|Unit)$"))
                .Select(member => member.FullName)
                .Distinct()
                .ToArray()
        );
    }

    private static Dictionary<string, string> FolderOfEachType(string project)
    {
        var root = Path.Combine(Folders.Root, "src", project);
        return (
            from file in Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
            let folder = Path.GetRelativePath(root, Path.GetDirectoryName(file)!).Replace('\\', '/')
            where !Regex.IsMatch(folder, @"^(\.$|bin|obj)")
            from declared in Regex.Matches(
                File.ReadAllText(file),
                @"^(?:public|internal) [a-z ]+(\w+)(<[^>]*>)?",
                RegexOptions.Multiline
            )
            let arity = declared.Groups[2].Success ? $"`{declared.Groups[2].Value.Split(',').Length}" : ""
            where !declared.Value.Contains("delegate")
            let space = Regex.Match(File.ReadAllText(file), @"^namespace (.*);", RegexOptions.Multiline).Groups[1]
            group folder.Split('/')[0] by $"{space}.{declared.Groups[1]}{arity}"
        ).ToDictionary(type => type.Key, type => type.MaxBy(folder => folder != Leaf)!);
    }

    private static ModuleDefinition Module(string project) =>
        ModuleDefinition.ReadModule(Path.Combine(AppContext.BaseDirectory, $"{project}.dll"));

    private static string Outermost(TypeReference type) =>
        type.DeclaringType is { } outer ? Outermost(outer) : type.GetElementType().FullName;

    private static IEnumerable<TypeReference> Uses(TypeDefinition type) =>
        type
            .Methods.SelectMany(method =>
                method
                    .Parameters.Select(parameter => parameter.ParameterType)
                    .Append(method.ReturnType)
                    .Concat(
                        method
                            .Body?.Instructions.Select(instruction => instruction.Operand)
                            .OfType<MemberReference>()
                            .Select(member => member as TypeReference ?? member.DeclaringType)
                            ?? []
                    )
            )
            .Concat(type.Fields.Select(field => field.FieldType))
            .Append(type.BaseType)
            .Where(used => used is not (null or GenericParameter))
            .SelectMany(used =>
                used is GenericInstanceType generic
                    ? generic.GenericArguments.Where(argument => argument is not GenericParameter).Append(used)
                    : [used]
            );
}
