using Zva.Dsl.Expressions;
using Zva.Generators.Expressions;
using Zva.Generators.Writing;

namespace Zva.Generators.Shapes;

/// <summary>Loops as expressions.</summary>
internal static class Families
{
    /// <summary>
    /// A call of the runtime's <c>Family</c>. The method comes with its type argument: inferring it is slow in nested lambdas.
    /// </summary>
    public static string Call(ExpressionWriter writer, string method, LoopIndex index, Scope scope, Func<Scope, string> item)
    {
        var inner = scope.With(index);
        string range = $"{writer.WriteInt(index.First, scope)}, {writer.WriteInt(index.Last, scope)}";
        return CSharp.List($"Family.{method}({range}, {inner.NameOf(index)} => ", [item(inner)], ")");
    }
}
