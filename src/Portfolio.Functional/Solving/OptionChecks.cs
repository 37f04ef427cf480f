namespace Portfolio.Functional;

/// <summary>Checks of the options that both kinds of solve take.</summary>
internal static class OptionChecks
{
    public static Checks OracleCalls(this Checks checks, SolveOptions options) =>
        checks.Require(
            options.OracleCalls is null or >= 1,
            $"The limit on oracle calls is {options.OracleCalls}: it must be at least 1.",
            "calls"
        );
}
