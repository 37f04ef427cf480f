using Google.OrTools.ModelBuilder;
using Google.OrTools.Sat;

namespace Portfolio.Functional.OrTools;

/// <summary>Copies OR-Tools' models, so that changing one afterwards changes no program.</summary>
internal static class ModelCopies
{
    /// <summary>
    /// The count of a model's constraints includes enforced ones, which are numbered apart. Adding one to a copy shows how
    /// many there were.
    /// </summary>
    public static bool HasEnforcedConstraints(Model model) => model.Clone().Helper.AddEnforcedLinearConstraint() > 0;

    public static LinearProgram Of(Model model)
    {
        var helper = model.Helper;
        var columns = Array.ConvertAll(Positions.UpTo(helper.VariablesCount()), j => new Column(
            Named(helper.VarName(j), j),
            helper.VarLowerBound(j),
            helper.VarUpperBound(j),
            helper.VarIsIntegral(j),
            helper.VarObjectiveCoefficient(j)
        ));
        var rows = Array.ConvertAll(Positions.UpTo(helper.ConstraintsCount()), i =>
        {
            // A model may name a variable twice in a row, which the solver refuses.
            var terms = helper
                .ConstraintVarIndices(i)
                .Zip(helper.ConstraintCoefficients(i), (column, coefficient) =>
                    (Column: column, Coefficient: coefficient)
                )
                .GroupBy(term => term.Column, term => term.Coefficient)
                .ToArray();
            return new Row(
                helper.ConstraintName(i) is { Length: > 0 } name ? name : $"#{i}",
                helper.ConstraintLowerBound(i),
                helper.ConstraintUpperBound(i),
                Array.ConvertAll(terms, term => term.Key),
                Array.ConvertAll(terms, term => term.Sum())
            );
        });
        return new(columns, rows, helper.Maximize() ? Sense.Maximize : Sense.Minimize, helper.ObjectiveOffset());
    }

    /// <summary>
    /// The model's constraints, with its assumptions among them, and its variables and objective as a program with no rows.
    /// </summary>
    public static (CpModelProto Constraints, LinearProgram Shape) Of(CpModel model)
    {
        var proto = model.Model.Clone();
        proto.Constraints.Add(new ConstraintProto { BoolAnd = new() { Literals = { proto.Assumptions } } });

        // A whole objective is stored as minimised, with a factor that turns it back. A negative index negates its variable.
        var whole = proto.Objective ?? new();
        var real = proto.FloatingPointObjective ?? new();
        var factor = whole.ScalingFactor == 0 ? 1 : whole.ScalingFactor;
        var terms = whole
            .Vars.Select((j, i) => (j, factor * whole.Coeffs[i]))
            .Concat(real.Vars.Select((j, i) => (j, real.Coeffs[i])));
        var costs = new double[proto.Variables.Count];
        foreach (var (j, cost) in terms)
            costs[j < 0 ? ~j : j] += j < 0 ? -cost : cost;

        // A Boolean with neither a name nor a cost is the model's own helper. Not counting it as an integer keeps it from being an element.
        var columns = proto.Variables.Select(
            (variable, j) =>
                new Column(
                    Named(variable.Name, j),
                    variable.Domain[0],
                    variable.Domain[^1],
                    variable.Name.Length > 0 || costs[j] != 0,
                    costs[j]
                )
        );
        var sense = factor < 0 || real.Maximize ? Sense.Maximize : Sense.Minimize;
        return (proto, new([.. columns], [], sense, factor * whole.Offset + real.Offset));
    }

    private static string Named(string name, int j) => name.Length > 0 ? name : FormattableString.Invariant($"x{j}");
}
