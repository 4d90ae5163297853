using System.ComponentModel;

namespace Zva.CompilerServices;

/// <summary>A condition that <see cref="IKernel.Holds"/> evaluates.</summary>
/// <param name="number">Its number in the kernel.</param>
/// <param name="shape">Builds its structure, when an estimator first asks for it.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Condition(int number, Func<Shape> shape)
{
    private readonly Lazy<Shape> built = new(shape);

    internal int Number { get; } = number;

    internal Shape Shape => built.Value;

    /// <summary>Gives it as an expression. Code from an earlier generator has only the shape.</summary>
    internal Func<Expression>? Tree { get; init; }
}
