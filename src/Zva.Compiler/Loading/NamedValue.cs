using Zva.Dsl.Expressions;

namespace Zva.Compiler;

/// <summary>A parameter or a constant of a model, with its value.</summary>
public sealed class NamedValue
{
    private readonly ShownValue shown;

    private NamedValue(ShownValue shown) => this.shown = shown;

    /// <summary>Its name in the model's text.</summary>
    public string Name => shown.Name;

    /// <summary>Whether it is a <c>const</c>, so that another value takes another compilation.</summary>
    public bool IsConstant => shown.IsConstant;

    /// <summary>Whether it is an <c>int</c> parameter, or a constant with a whole value.</summary>
    public bool IsWhole => shown.IsWhole;

    /// <summary>Whether <c>ModelSource.WithValue</c> gave its value.</summary>
    public bool IsGiven => shown.IsGiven;

    /// <summary>Its value, in hours and bytes. A condition is 1 or 0.</summary>
    public double Value => shown.Value;

    /// <summary>Its value in its own units, such as <c>6.5 days</c>.</summary>
    public string Text => shown.Text;

    /// <exception cref="ArgumentException">A name that was given a value is not among them.</exception>
    internal static NamedValue[] Of(IReadOnlyList<ShownValue> all, IEnumerable<KeyValuePair<string, string>> given) =>
        given.Select(pair => pair.Key).Except(all.Select(value => value.Name)).FirstOrDefault() is { } unknown
            ? throw new ArgumentException($"The model has no parameter or constant '{unknown}'.")
            : [.. all.Select(value => new NamedValue(value))];

    internal static Dictionary<string, double> Settings(IEnumerable<NamedValue> values) =>
        values.Where(value => value is { IsGiven: true, IsConstant: false }).ToDictionary(value => value.Name, value => value.Value);
}
