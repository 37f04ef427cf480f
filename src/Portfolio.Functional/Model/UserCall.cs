using System.Collections;
using System.Globalization;

namespace Portfolio.Functional;

/// <summary>Turns whatever goes wrong in one of the caller's functions into a failure that says where.</summary>
internal static class UserCall
{
    private const int MostItems = 30;
    private const int MostCharacters = 200;

    /// <summary>The function's result, unless it throws or gives null.</summary>
    public static T Guard<T>(string function, Func<T> call) => Guard(function, call, static given => given());

    /// <summary>The same without a closure, for calls that are made by the million.</summary>
    public static T Guard<TGiven, T>(string function, TGiven given, Func<TGiven, T> call)
    {
        try
        {
            return call(given) ?? throw new UserFunctionException($"The {function} function gave null.", function);
        }
        catch (Exception error) when (error is not UserFunctionException)
        {
            throw new UserFunctionException($"The {function} function threw {Describe(error)}", function, error);
        }
    }

    public static string Describe(Exception error) => $"{error.GetType().Name}: {error.Message}";

    /// <summary>A value as short text. An array or a list would print only its type, so its items are shown.</summary>
    public static string Show(object? value)
    {
        var text = Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
        if (value is IEnumerable items && text == value.GetType().ToString())
            text = $"[{string.Join(", ", items.Cast<object?>().Take(MostItems).Select(Show))}]";
        return text.Length > MostCharacters ? text[..MostCharacters] + "…" : text;
    }
}
