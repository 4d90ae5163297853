using System.Text.Json.Nodes;
using Zva.Dsl.Diagnostics;
using Zva.Dsl.Expressions;
using Zva.Dsl.Text;

namespace Zva.Compiler.Export;

/// <summary>Writes JANI 1 (Budde and others, 2017): one automaton with one location, over global variables.</summary>
/// <remarks>Formulas are written out in place, since not every reader has JANI's functions.</remarks>
internal sealed class JaniWriter(SourceSpan place)
{
    private static readonly string[] Relations = ["=", "≠", "<", "≤", ">", "≥"];

    private int operations;

    /// <summary>The text is ASCII, whatever the terminal's encoding.</summary>
    public string Write(FlatModel model) => new JsonObject
    {
        ["jani-version"] = 1,
        ["name"] = model.Name,
        ["metadata"] = new JsonObject { ["description"] = string.Join('\n', model.Notes) },
        ["type"] = "ctmc",
        ["features"] = new JsonArray("derived-operators"),
        ["variables"] = List(model.Variables, Variable),
        ["properties"] = List(model.Properties, Property),
        ["automata"] = new JsonArray(new JsonObject
        {
            ["name"] = "chain",
            ["locations"] = new JsonArray(new JsonObject { ["name"] = "l" }),
            ["initial-locations"] = new JsonArray("l"),
            ["edges"] = List(model.Commands, Edge),
        }),
        ["system"] = new JsonObject { ["elements"] = new JsonArray(new JsonObject { ["automaton"] = "chain" }) },
    }.ToJsonString(new() { MaxDepth = int.MaxValue }) + "\n";

    private static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode> write) => new([.. items.Select(write)]);

    private static JsonObject Unary(string sign, JsonNode operand) => new() { ["op"] = sign, ["exp"] = operand };

    private JsonObject Variable(VariableFamily variable) => new()
    {
        ["name"] = variable.Name,
        ["type"] = new JsonObject
        {
            ["kind"] = "bounded",
            ["base"] = "int",
            ["lower-bound"] = Of(variable.Low),
            ["upper-bound"] = Of(variable.High),
        },
        ["initial-value"] = Of(variable.Start),
    };

    private JsonObject Edge(FlatCommand command) => new()
    {
        ["comment"] = command.Comment,
        ["location"] = "l",
        ["guard"] = new JsonObject { ["exp"] = Of(command.Guard) },
        ["rate"] = new JsonObject { ["exp"] = Of(command.Rate) },
        ["destinations"] = new JsonArray(new JsonObject
        {
            ["location"] = "l",
            ["assignments"] = List(command.Updates, set => new JsonObject { ["ref"] = set.Target.Family.Name, ["value"] = Of(set.Value) }),
        }),
    };

    private JsonObject Property(Property property) => new()
    {
        ["name"] = property.Name,
        ["expression"] = new JsonObject
        {
            ["op"] = "filter",
            ["fun"] = "values",
            ["states"] = new JsonObject { ["op"] = "initial" },
            ["values"] = property switch
            {
                Reachability reach => Unary("Pmax", Until(reach)),
                ExpectedReward { Goal: null, Horizon: null } mean => Unary("Smax", Of(mean.Rate)),
                ExpectedReward reward => new JsonObject
                {
                    ["op"] = "Emax",
                    ["exp"] = Of(reward.Rate),
                    ["accumulate"] = new JsonArray("time"),
                    [reward.Goal is null ? "time-instant" : "reach"] = Of(reward.Goal ?? Make.Number(reward.Horizon!.Value)),
                },
                _ => Unary("Smax", Of(((SteadyState)property).Condition)),
            },
        },
    };

    private JsonObject Until(Reachability reach)
    {
        var until = Binary(("U", reach.Allowed, reach.Goal));
        if (reach.Horizon is { } time)
        {
            until["time-bounds"] = reach.IsAtHorizon ? new JsonObject { ["lower"] = time, ["upper"] = time } : new() { ["upper"] = time };
        }

        return until;
    }

    private JsonNode Of(Expr expr) => expr switch
    {
        _ when ++operations > Limits.ExportedOperations => throw new ExportException(place, Problems.TooLargeToExport()),
        Constant { Type: ExprType.Condition } constant => constant.Value != 0,
        Constant constant => constant.Value,
        VariableRef read => read.Family.Name,
        DefinitionRef read => Of(read.Definition.Body),
        If choice =>
            new JsonObject { ["op"] = "ite", ["if"] = Of(choice.Condition), ["then"] = Of(choice.Then), ["else"] = Of(choice.Else) },
        Not not => Unary("¬", Of(not.Operand)),
        Call { Function: Function.Floor or Function.Ceil } call =>
            Unary(call.Function == Function.Floor ? "floor" : "ceil", Of(call.Arguments[0])),

        // JANI's power is real, even of integers.
        Call { Function: Function.Power, Type: ExprType.Integer } power => Unary("floor", Of(power with { Type = ExprType.Real })),
        _ => Binary(Split(expr)),
    };

    private JsonObject Binary((string Sign, Expr Left, Expr Right) operation) =>
        new() { ["op"] = operation.Sign, ["left"] = Of(operation.Left), ["right"] = Of(operation.Right) };

    /// <summary>An expression as one binary operation. A list is split in the middle, so that a long one does not nest deeply.</summary>
    private static (string Sign, Expr Left, Expr Right) Split(Expr expr) => expr switch
    {
        Comparison test => (Relations[(int)test.Relation], test.Left, test.Right),
        Call { Function: Function.Log } log => ("log", log.Arguments[0], Make.Number(Math.E)),
        Call { Function: Function.Power } power => ("pow", power.Arguments[0], power.Arguments[1]),
        Call call => Halve(call.Function == Function.Min ? "min" : "max", call.Arguments, half => call with { Arguments = half }),
        And and => Halve("∧", and.Operands, half => new And(half)),
        Or or => Halve("∨", or.Operands, half => new Or(half)),
        Sum sum => Split(sum.Terms, "+", "-", Make.Zero, half => sum with { Terms = half }),
        Product product => Split(product.Factors, "*", "/", Make.One, half => product with { Factors = half }),
        _ => throw new ArgumentException("The expression is not flat.", nameof(expr)),
    };

    private static (string, Expr, Expr) Split(
        IReadOnlyList<Operand> operands, string sign, string inverseSign, Expr neutral, Func<List<Operand>, Expr> join)
    {
        Expr Join(List<Expr> parts) =>
            parts.Count == 0 ? neutral : parts.Count == 1 ? parts[0] : join(parts.ConvertAll(part => new Operand(part)));
        var sides = operands.ToLookup(operand => operand.Inverse, operand => operand.Value);
        return sides[true].Any() ? (inverseSign, Join([.. sides[false]]), Join([.. sides[true]])) : Halve(sign, [.. sides[false]], Join);
    }

    private static (string, Expr, Expr) Halve(string sign, IReadOnlyList<Expr> parts, Func<List<Expr>, Expr> join)
    {
        Expr Join(List<Expr> half) => half.Count == 1 ? half[0] : join(half);
        int middle = (parts.Count + 1) / 2;
        return (sign, Join([.. parts.Take(middle)]), Join([.. parts.Skip(middle)]));
    }
}
