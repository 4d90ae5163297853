using Zva.Dsl.Expressions;
using Zva.Dsl.Syntax;
using Zva.Dsl.Text;

namespace Zva.Compiler.Export;

/// <summary>Splits a command into one for each value of the variables that its rate reads. DFTRES takes only constant rates.</summary>
internal static class ConstantRates
{
    private const int MostCases = 2_000;
    private const int MostInAll = 20_000;

    /// <summary>The same chain with constant rates, or the model as it is if that would take too many commands.</summary>
    public static FlatModel Split(FlatModel model)
    {
        var commands = new List<FlatCommand>();
        var sizes = new Sizes();
        double work = 0;
        foreach (var command in model.Commands)
        {
            var read = Read(command.Rate);
            double cases = read.Aggregate(1.0, (product, variable) => product * Count(variable));
            work += cases * (sizes.Of(command.Rate).Operations + sizes.Of(command.Guard).Operations);
            if (cases > MostCases || commands.Count + cases > MostInAll || work > Limits.ExportedOperations / 2)
            {
                return model;
            }

            // A rate that is at fault in some state stays as written, since that state may never be reached.
            var split = Enumerable.Range(0, (int)cases).Select(number => Case(command, Values(read, number))).OfType<FlatCommand>().ToList();
            commands.AddRange(
                split.TrueForAll(each => each.Rate is Constant { Value: > 0 } rate && Make.IsFinite(rate.Value)) ? split : [command]);
        }

        return model with { Commands = commands };
    }

    private static double Count(VariableFamily variable) => ((Constant)variable.High).Value - ((Constant)variable.Low).Value + 1;

    private static List<VariableFamily> Read(Expr rate)
    {
        List<Expr> parts = [.. rate.Descendants()];
        var entered = new HashSet<Definition>();
        for (int i = 0; i < parts.Count; i++)
        {
            parts.AddRange(parts[i] is DefinitionRef read && entered.Add(read.Definition) ? read.Definition.Body.Descendants() : []);
        }

        return [.. parts.OfType<VariableRef>().Select(read => read.Family).Distinct()];
    }

    /// <summary>The values of some variables, as the digits of a number.</summary>
    private static List<(VariableFamily Variable, double Value)> Values(List<VariableFamily> variables, int number) =>
        variables.ConvertAll(variable =>
        {
            number = Math.DivRem(number, (int)Count(variable), out int digit);
            return (variable, ((Constant)variable.Low).Value + digit);
        });

    /// <summary>A command where some variables have given values, or null if it is not enabled there.</summary>
    private static FlatCommand? Case(FlatCommand command, List<(VariableFamily Variable, double Value)> values)
    {
        var known = values.ToDictionary(each => each.Variable, each => (double?)each.Value);
        var evaluator =
            new Evaluator(Known.Constants) { Variables = (variable, _) => known.TryGetValue(variable, out double? value) ? value : null };
        var guard = Make.And(
        [
            .. values.Select(each => Make.Compare(new VariableRef(each.Variable, null), Relation.Equal, Make.Number(each.Value))),
            .. command.Guard.Conjuncts().Select(part => evaluator.Evaluate(part) is { } holds ? Make.Value(holds, ExprType.Condition) : part),
        ]);
        return guard is Constant { Value: 0 }
            ? null
            : command with { Guard = guard, Rate = Make.Number(evaluator.Evaluate(command.Rate) ?? double.NaN) };
    }
}
