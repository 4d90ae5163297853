using System.ComponentModel;

namespace Zva.CompilerServices;

/// <summary>
/// Builds shapes, and folds away the parts that the parameters and indices alone decide. So an estimator never meets a junction with
/// fewer than two parts, or a constant below the root.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Shapes
{
    private static readonly Shape Always = Shape.Test("true", _ => true);
    private static readonly Shape Never = Shape.Test("false", _ => false);

    /// <summary>A test without terms, which holds everywhere or nowhere.</summary>
    public static Shape Constant(bool holds) => holds ? Always : Never;

    /// <summary><see cref="Shape.Any"/>, simplified.</summary>
    public static Shape Any(string text, params Shape[] parts) => Junction(Always, Never, parts, open => Shape.Any(text, open));

    /// <summary><see cref="Shape.All"/>, simplified.</summary>
    public static Shape All(string text, params Shape[] parts) => Junction(Never, Always, parts, open => Shape.All(text, open));

    /// <summary><see cref="Shape.Test"/>, without the terms that read nothing.</summary>
    public static Shape Test(string text, Func<int[], bool> holds, Term[] terms) =>
        Shape.Test(text, holds, Array.FindAll(terms, term => term.Reads.Count > 0));

    private static Shape Junction(Shape decisive, Shape neutral, Shape[] parts, Func<Shape[], Shape> join)
    {
        var open = Array.FindAll(parts, part => part != neutral);
        return Array.Exists(open, part => part == decisive) ? decisive : open.Length switch
        {
            0 => neutral,
            1 => open[0],
            _ => join(open),
        };
    }
}
