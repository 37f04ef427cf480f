using System.Text.Json;
using System.Text.Json.Serialization;

namespace Portfolio.Functional;

/// <summary>
/// Lets System.Text.Json read back the arrays that it writes for a solution and for a portfolio. A solution with amounts is
/// an object of two arrays.
/// </summary>
internal sealed class SolutionJson : JsonConverterFactory
{
    public override bool CanConvert(Type typeToConvert) => typeToConvert.IsGenericType;

    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options)
    {
        var isSolution = typeToConvert.GetGenericTypeDefinition() == typeof(Solution<>);
        var converter = isSolution ? typeof(OfSolution<>) : typeof(OfPortfolio<>);
        return (JsonConverter)Activator.CreateInstance(converter.MakeGenericType(typeToConvert.GenericTypeArguments))!;
    }

    private static TItem[] Items<TItem>(ref Utf8JsonReader reader, JsonSerializerOptions options)
    {
        var items = JsonSerializer.Deserialize<TItem[]>(ref reader, options)!;
        return Array.Exists(items, item => item is null)
            ? throw new JsonException("A solution or an element is null.")
            : items;
    }

    private sealed class OfSolution<T> : JsonConverter<Solution<T>>
        where T : notnull
    {
        public override Solution<T> Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            if (reader.TokenType != JsonTokenType.StartObject)
                return new(Items<T>(ref reader, options));
            var (elements, amounts) = JsonSerializer.Deserialize<Measured>(ref reader, options)!;
            if (elements is null || amounts?.Length != elements.Length || Array.Exists(elements, e => e is null))
                throw new JsonException("A solution with amounts needs one for each of its elements.");
            return new Solution<T>(elements).WithAmounts(element => amounts[Array.IndexOf(elements, element)]);
        }

        public override void Write(Utf8JsonWriter writer, Solution<T> value, JsonSerializerOptions options)
        {
            if (value.HasAmounts)
                JsonSerializer.Serialize(writer, new Measured([.. value], [.. value.Select(value.AmountOf)]), options);
            else
                JsonSerializer.Serialize(writer, value.ToArray(), options);
        }

        private sealed record Measured(T[]? Elements, double[]? Amounts);
    }

    private sealed class OfPortfolio<T> : JsonConverter<SolutionPortfolio<T>>
        where T : notnull
    {
        public override SolutionPortfolio<T> Read(
            ref Utf8JsonReader reader,
            Type typeToConvert,
            JsonSerializerOptions options
        ) => new(Items<Solution<T>>(ref reader, options));

        public override void Write(Utf8JsonWriter writer, SolutionPortfolio<T> value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, value.ToArray(), options);
    }
}
