using Zva.Dsl.Text;

namespace Zva.Dsl.Expressions;

/// <summary>The size of an expression.</summary>
/// <param name="Depth">Its height, through its definitions.</param>
/// <param name="Operations">The most operations that one evaluation takes, where a definition is one.</param>
/// <param name="WrittenOut">The same where a definition is evaluated at each use.</param>
internal readonly record struct Size(int Depth, double Operations, double WrittenOut);

/// <summary>Measures expressions. It is safe on any tree, since it stops at the limits that it is there to enforce.</summary>
internal sealed class Sizes
{
    private readonly Dictionary<object, Size> shared = [];

    /// <summary>The operations in all the definitions that have been met, each once.</summary>
    public double SharedOperations { get; private set; }

    public Size Of(Expr expr) => Of(expr, 0);

    private Size Of(Expr expr, int above)
    {
        switch (expr)
        {
            case DefinitionRef read:
                var body = Shared(read.Definition, read.Definition.Body);
                return read.Definition is { IsDerived: false, ReadsState: true } ? body : body with { WrittenOut = 1 };
            case ParameterRef read:
                return Shared(read.Parameter, read.Parameter.Default) with { WrittenOut = 1 };
        }

        int depth = 0;
        double operations = 1, writtenOut = 1;
        foreach (var child in expr.Children())
        {
            if (above + depth > Limits.Depth || operations > Limits.Operations)
            {
                break;
            }

            var size = Of(child, above + 1);
            depth = Math.Max(depth, size.Depth);
            double times = expr is Loop loop && ReferenceEquals(child, loop.Body) ? Math.Max(1, loop.Index.MostTrips()) : 1;
            operations += times * size.Operations;
            writtenOut += times * size.WrittenOut;
        }

        return new(depth + 1, operations, writtenOut);
    }

    private Size Shared(object key, Expr body)
    {
        if (!shared.TryGetValue(key, out var size))
        {
            size = Of(body);
            SharedOperations += size.Operations;
            shared[key] = size = size with { Depth = size.Depth + 1, Operations = 1 };
        }

        return size;
    }
}
