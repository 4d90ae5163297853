using Zva.Dsl.Diagnostics;
using Zva.Dsl.Expressions;

namespace Zva.Dsl.Tests;

/// <summary>Compiles models, and reads the result as a kernel would.</summary>
internal static class Models
{
    public static IEnumerable<string> ExampleNames =>
        Directory.GetFiles(Beside("models"), "*.zva").Select(path => Path.GetFileNameWithoutExtension(path)).Order(StringComparer.Ordinal);

    public static string Beside(params string[] path) => Path.Combine([AppContext.BaseDirectory, .. path]);

    public static string Example(string name) => File.ReadAllText(Beside("models", name + ".zva"));

    public static LoweredModel Compile(string text)
    {
        var result = ModelCompiler.Compile(text);
        Assert.DoesNotContain(result.Diagnostics, diagnostic => diagnostic.Severity == Severity.Error);
        return result.Model!;
    }

    public static string Print(this LoweredModel model, Expr expr) => new Printer(model.Nodes).Print(expr);

    /// <summary>The value of an expression with the default parameters, where the named variables have these values and the others 0.</summary>
    public static double Value(Expr expr, params (string Variable, int Value)[] state) => Value(expr, null, null, state);

    /// <summary>The rate of a command, by its display name, or 0 where its guard is false.</summary>
    public static double Rate(this LoweredModel model, string name, params (string Variable, int Value)[] state)
    {
        var (command, member) = model.Find(name);
        return Value(command.Guard, command.Index, member, state) == 0 ? 0 : Value(command.Rate, command.Index, member, state);
    }

    public static double Order(this LoweredModel model, string name, params (string Variable, int Value)[] state)
    {
        var (command, member) = model.Find(name);
        return Value(command.Order, command.Index, member, state);
    }

    public static (CommandFamily Command, int? Member) Find(this LoweredModel model, string name) => model.Commands
        .SelectMany(command => new Evaluator(Known.Constants).Each(command.Index), (command, member) => (command, member))
        .Single(each => each.command.Label.Of(each.member) == name);

    private static double Value(Expr expr, LoopIndex? index, int? member, (string Variable, int Value)[] state)
    {
        var evaluator = new Evaluator(Known.Defaults)
        {
            Variables = (family, at) => state.SingleOrDefault(each => each.Variable == family.Label.Of(at)).Value,
        };
        return evaluator.Evaluate(index is null ? expr : Rewriter.Substitute(expr, index, Make.Number(member!.Value)))!.Value;
    }
}
