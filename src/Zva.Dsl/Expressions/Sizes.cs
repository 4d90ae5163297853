using Zva.Dsl.Text;

namespace Zva.Dsl.Expressions;

/// <summary>The height of an expression, and the most operations that one evaluation takes, both through its definitions.</summary>
internal readonly record struct Size(int Depth, double Operations);

/// <summary>Measures expressions. It is safe on any tree, since it stops at the limits that it is there to enforce.</summary>
internal sealed class Sizes
{
    private readonly Dictionary<object, Size> shared = [];

    public Size Of(Expr expr) => Of(expr, 0);

    private Size Of(Expr expr, int above)
    {
        switch (expr)
        {
            case DefinitionRef read:
                return Shared(read.Definition, read.Definition.Body);
            case ParameterRef read:
                return Shared(read.Parameter, read.Parameter.Default) with { Operations = 1 };
        }

        int depth = 0;
        double operations = 1;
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
        }

        return new(depth + 1, operations);
    }

    private Size Shared(object key, Expr body)
    {
        if (!shared.TryGetValue(key, out var size))
        {
            size = Of(body);
            shared[key] = size = size with { Depth = size.Depth + 1 };
        }

        return size;
    }
}
