using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Portfolio.Functional;

/// <summary>
/// How System.Text.Json writes and reads solutions and portfolios. Both are arrays, except that a solution with amounts and a portfolio of
/// costs are objects. It is public so that generated code can name it, and needs no registering.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class SolutionJson : JsonConverterFactory
{
    /// <summary>Whether the type is a solution's or a portfolio's.</summary>
    public override bool CanConvert(Type typeToConvert) => typeToConvert.IsAssignableTo(typeof(IHasConverter));

    /// <summary>The converter for one element type.</summary>
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicConstructors, typeof(Solution<>))]
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicConstructors, typeof(SolutionPortfolio<>))]
    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2067",
        Justification = "The constructors of both types are kept above."
    )]
    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
        // Native code cannot make a generic type as it runs. A blank instance knows its element type, and its code is compiled ahead.
        ((IHasConverter)RuntimeHelpers.GetUninitializedObject(typeToConvert)).Converter();

    private delegate TItem ItemReader<TItem>(ref Utf8JsonReader reader);

    private static TItem[] Items<TItem>(ref Utf8JsonReader reader, ItemReader<TItem> read)
    {
        if (reader.TokenType != JsonTokenType.StartArray)
            throw new JsonException("A list is expected.");
        List<TItem> items = [];
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
            items.Add(
                reader.TokenType == JsonTokenType.Null
                    ? throw new JsonException("A solution, an element or an amount is null.")
                    : read(ref reader)
            );
        return [.. items];
    }

    // Moves to the value of an object's next field, and gives its name in capitals; null at the end.
    private static string? NextField(ref Utf8JsonReader reader)
    {
        if (!reader.Read() || reader.TokenType != JsonTokenType.PropertyName)
            return null;
        var name = reader.GetString()!.ToUpperInvariant();
        reader.Read();
        return name;
    }

    private static void WriteName(Utf8JsonWriter writer, string name, JsonSerializerOptions options) =>
        writer.WritePropertyName(options.PropertyNamingPolicy?.ConvertName(name) ?? name);

    internal sealed class OfSolution<T> : JsonConverter<Solution<T>>
        where T : notnull
    {
        public override Solution<T> Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var type = ElementType(options);
            T Element(ref Utf8JsonReader at) => JsonSerializer.Deserialize(ref at, type)!;
            if (reader.TokenType != JsonTokenType.StartObject)
                return new(Items(ref reader, Element));
            T[]? elements = null;
            double[]? amounts = null;
            while (NextField(ref reader) is { } field)
            {
                if (field == "ELEMENTS")
                    elements = Items(ref reader, Element);
                else if (field == "AMOUNTS")
                    amounts = Items(ref reader, (ref Utf8JsonReader at) => at.GetDouble());
                else
                    _ = reader.TrySkip();
            }
            if (elements is null || amounts?.Length != elements.Length || !amounts.All(double.IsFinite))
                throw new JsonException("A solution with amounts needs one for each of its elements.");
            var amountOf = elements
                .Index()
                .DistinctBy(held => held.Item)
                .ToDictionary(held => held.Item, held => amounts[held.Index]);
            return new Solution<T>(elements).WithAmounts(element => amountOf[element]);
        }

        public override void Write(Utf8JsonWriter writer, Solution<T> value, JsonSerializerOptions options)
        {
            if (value.HasAmounts)
            {
                writer.WriteStartObject();
                WriteName(writer, "Elements", options);
            }
            var type = ElementType(options);
            writer.WriteStartArray();
            foreach (var element in value)
                JsonSerializer.Serialize(writer, element, type);
            writer.WriteEndArray();
            if (!value.HasAmounts)
                return;
            WriteName(writer, "Amounts", options);
            writer.WriteStartArray();
            foreach (var element in value)
                writer.WriteNumberValue(((IHasAmounts<T>)value).AmountOfHeld(element));
            writer.WriteEndArray();
            writer.WriteEndObject();
        }

        private static JsonTypeInfo<T> ElementType(JsonSerializerOptions options) =>
            (JsonTypeInfo<T>)options.GetTypeInfo(typeof(T));
    }

    internal sealed class OfPortfolio<T> : JsonConverter<SolutionPortfolio<T>>
        where T : notnull
    {
        private readonly OfSolution<T> _each = new();

        public override SolutionPortfolio<T> Read(
            ref Utf8JsonReader reader,
            Type typeToConvert,
            JsonSerializerOptions options
        )
        {
            Solution<T> Solution(ref Utf8JsonReader at) => _each.Read(ref at, typeof(Solution<T>), options);
            if (reader.TokenType != JsonTokenType.StartObject)
                return new(Items(ref reader, Solution));
            Solution<T>[]? solutions = null;
            string? sense = null;
            while (NextField(ref reader) is { } field)
            {
                if (field == "SOLUTIONS")
                    solutions = Items(ref reader, Solution);
                else if (field == "SENSE")
                    sense = reader.GetString();
                else
                    _ = reader.TrySkip();
            }
            if (solutions is null || sense is not ("min" or "max"))
                throw new JsonException(
                    "A portfolio that is an object needs its solutions, and a sense of min or max."
                );
            return new(solutions) { Sense = sense == "min" ? Sense.Minimize : Sense.Maximize };
        }

        public override void Write(Utf8JsonWriter writer, SolutionPortfolio<T> value, JsonSerializerOptions options)
        {
            var isOfCosts = value.Sense == Sense.Minimize;
            if (isOfCosts)
            {
                writer.WriteStartObject();
                WriteName(writer, "Sense", options);
                writer.WriteStringValue("min");
                WriteName(writer, "Solutions", options);
            }
            writer.WriteStartArray();
            foreach (var solution in value)
                _each.Write(writer, solution, options);
            writer.WriteEndArray();
            if (isOfCosts)
                writer.WriteEndObject();
        }
    }
}

/// <summary>A generic type that makes its own converter, without reading its fields.</summary>
internal interface IHasConverter
{
    JsonConverter Converter();
}
