using System.Globalization;

namespace Portfolio.Functional.Learning;

/// <summary>One thing that is known of a task beforehand: a number, a category, or by default a blank.</summary>
public readonly record struct FeatureValue
{
    private FeatureValue(double? number, string? category) => (Number, Category) = (number, category);

    /// <summary>Nothing is known.</summary>
    public static FeatureValue Blank => default;

    /// <summary>The number, if it is one. Only the order of a feature's numbers matters, so they need no scaling.</summary>
    public double? Number { get; }

    /// <summary>The category, if it is one.</summary>
    public string? Category { get; }

    /// <summary>Whether it is neither.</summary>
    public bool IsBlank => Number is null && Category is null;

    /// <summary>A number. NaN is a blank.</summary>
    public static implicit operator FeatureValue(double number) => FromDouble(number);

    /// <summary>A category. Null or empty text is a blank.</summary>
    public static implicit operator FeatureValue(string? category) => FromString(category);

    /// <summary>A number. NaN is a blank.</summary>
    public static FeatureValue FromDouble(double number) => double.IsNaN(number) ? Blank : new(number, null);

    /// <summary>A category. Null or empty text is a blank.</summary>
    public static FeatureValue FromString(string? category) =>
        string.IsNullOrEmpty(category) ? Blank : new(null, category);

    /// <summary>The number or the category, or no text for a blank.</summary>
    public override string ToString() => Number?.ToString(CultureInfo.InvariantCulture) ?? Category ?? "";
}
