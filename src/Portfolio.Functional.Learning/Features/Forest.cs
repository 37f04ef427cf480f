using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LanguageExt;

namespace Portfolio.Functional.Learning;

/// <summary>Says which past rows are like a task: those that share its leaves, in trees that were grown to tell the rows' outcomes apart.</summary>
internal sealed class Forest
{
    private readonly Coding _coding;
    private readonly float[] _weights;
    private readonly Tree[] _trees;

    private Forest(Coding coding, float[] weights, Tree[] trees) =>
        (_coding, _weights, _trees) = (coding, weights, trees);

    /// <summary>Grows it on some rows, which are all that it ever reads.</summary>
    /// <param name="table">The features.</param>
    /// <param name="seen">The rows, with their own weights.</param>
    /// <param name="targets">Columns of what happened in each of those rows.</param>
    /// <param name="trees">How many to grow.</param>
    /// <param name="seed">The splits.</param>
    /// <param name="crew">The threads.</param>
    public static Either<Failure, Forest> Grow(
        FeatureTable table,
        Weighing seen,
        double[][] targets,
        int trees,
        Seed seed,
        Crew crew
    )
    {
        var coding = new Coding(table, seen.Rows);
        var coded = Array.ConvertAll(seen.Rows, row => coding.Code(table.Rows[row]));
        float[][] columns =
        [
            .. coding.AreCategories.Select((_, column) => Array.ConvertAll(coded, row => row[column])),
        ];

        // No weight may vanish in single precision.
        var heaviest = seen.Weights.Max();
        var weights = Array.ConvertAll(seen.Weights, weight => (float)Math.Max(1e-12, weight / heaviest));
        var training = new Training(
            columns,
            coding.AreCategories,
            weights,
            Packed(targets, weights),
            Training.BlocksFor(targets.Length)
        );
        return Outcomes
            .Each<Tree>(trees, crew, tree => new Tree(training, seed.Split(tree)))
            .Map(grown => new Forest(coding, weights, grown));
    }

    /// <summary>A share for each row that was seen. Every tree divides an equal part among the rows of the task's leaf, by their own weights.</summary>
    [MethodImpl(Lanes.Hot)]
    public double[] Shares(FeatureValue[] features)
    {
        var (task, shares) = (_coding.Code(features), new double[_weights.Length]);
        foreach (var tree in _trees)
        {
            var leaf = tree.Neighbours(task);
            var total = 0.0;
            foreach (var row in leaf)
                total += _weights[row];
            foreach (var row in leaf)
                shares[row] += _weights[row] / (total * _trees.Length);
        }
        return shares;
    }

    // Centred and on one scale, so that single precision keeps the differences between rows.
    private static Vector256<float>[] Packed(double[][] targets, float[] weights)
    {
        var blocks = Training.BlocksFor(targets.Length);
        var packed = new Vector256<float>[weights.Length * blocks];
        var means = Array.ConvertAll(targets, column => column.Average());
        var spread = targets.Select(column => column.Max() - column.Min()).Append(double.Epsilon).Max();
        var numbers = packed.Numbers();
        for (var column = 0; column < targets.Length; column++)
        for (var row = 0; row < weights.Length; row++)
            numbers[row * blocks * Lanes.Width + column] =
                weights[row] * (float)((targets[column][row] - means[column]) / spread);
        return packed;
    }
}
