using Zva.Dsl.Expressions;
using Zva.Generators.Expressions;

namespace Zva.Generators.Shapes;

/// <summary>
/// Limits how far one condition is taken apart. Definitions that use each other twice, or nested choices, could otherwise double the
/// code at every level. A text of any length that repeats little stays within it.
/// </summary>
internal sealed class ShapeAllowance(LoweredModel model, Expr root)
{
    private const int SpareParts = 1000;
    private const int Deepest = 24;
    private const int MostInstances = 1 << 20;

    private int parts =
        SpareParts + (2 * model.Definitions.Select(definition => definition.Body).Append(root).Sum(expr => expr.Descendants().Count()));

    /// <summary>Whether there may be a part for each value of the enclosing indices.</summary>
    public static bool AllowsEach(Scope scope) => scope.Instances <= MostInstances;

    /// <summary>Whether one more part may be taken apart, at this depth of nesting.</summary>
    public bool Allows(int depth) => depth < Deepest && parts-- > 0;
}
