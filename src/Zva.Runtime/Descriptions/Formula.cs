using System.ComponentModel;

namespace Zva.CompilerServices;

/// <summary>A function of the state that <see cref="IKernel.Value"/> evaluates: an accumulated rate, or a user's guess.</summary>
/// <param name="number">Its number in the kernel.</param>
/// <param name="text">The expression in the model's own words.</param>
/// <param name="place">Where it is written.</param>
/// <param name="positive">Builds the structure of the condition that it is above 0. A guess needs none.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Formula(int number, string text, Place place, Func<Shape>? positive = null)
{
    private readonly Lazy<Shape?> built = new(() => positive?.Invoke());

    internal int Number { get; } = number;

    internal string Text { get; } = text;

    internal Place Place { get; } = place;

    internal Shape? Positive => built.Value;

    /// <summary>Gives it in normal form. Code from an earlier generator has none.</summary>
    internal Func<Expression>? Tree { get; set; }
}
