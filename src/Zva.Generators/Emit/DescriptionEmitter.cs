using Zva.Dsl.Expressions;
using Zva.Dsl.Text;
using Zva.Generators.Analysis;
using Zva.Generators.Expressions;
using Zva.Generators.Tables;
using Zva.Generators.Writing;

namespace Zva.Generators.Emit;

/// <summary>Writes <c>Description</c>, which makes the model's measures for one choice of its parameters.</summary>
internal sealed class DescriptionEmitter(ExpressionWriter writer, PublicNames names, bool hasCode)
{
    private readonly LoweredModel model = writer.Model;
    private readonly List<Asked> asked = [];
    private readonly Dictionary<string, string> conditions = [];
    private readonly List<(ModelEstimator Estimator, string Local)> options = [];
    private readonly List<string> locals = [];

    /// <summary>The conditions and formulas that <see cref="Emit"/> has numbered.</summary>
    public IReadOnlyList<Asked> Asked => asked;

    public string Emit(IReadOnlyList<string> extraNames, string file, CancellationToken cancellation)
    {
        string[] estimators =
        [
            .. model.Estimators.Select(estimator => $"[{CSharp.String(estimator.Name!)}] = {Options(estimator)}"),
            .. model.ExtraEstimators.Zip(extraNames, (estimator, name) => $"[{CSharp.String(name)}] = {Options(estimator)}"),
        ];
        string[] measures = [.. model.Measures.Select(Measure)];

        var code = new CodeWriter();
        code.Summary("Tells the runtime what the kernel's numbers stand for.");
        code.Block("file static class Description", () =>
        {
            code.Block($"public static ModelParts Of(IModel owner, {names.QualifiedRecord} given)", () =>
            {
                code.Line("Kernel k = new(given);");
                code.Line(CSharp.List("CompiledModel model = CompiledModel.Read(", [
                    "Table",
                    CSharp.List("[", model.Parameters.Select(parameter => $"k.{writer.FieldOf(parameter)}"), "]"),
                    $"usesTimeUnits: {CSharp.Bool(model.UsesTimeUnits)}",
                    .. hasCode ? ["k"] : Array.Empty<string>()], ");"));
                locals.ForEach(code.Line);
                code.Line(CSharp.List("return new ModelParts(", [
                    CSharp.List("[", model.Parameters.Select(Parameter), "]"),
                    CSharp.List("[", measures, "]"),
                    estimators.Length == 0 ? "new()" : CSharp.List("new() { ", estimators, " }")], ");"));
            });
            code.Summary("The variables, commands and conditions, from which the runtime finds the model's structure.");
            code.Line("private static ReadOnlySpan<byte> Table => \"\"\"");
            code.Line(CSharp.Indent($"{new TableWriter(model, file, asked, cancellation)}\n\"\"\"u8;"));
        });
        return code.ToString();
    }

    private static string Choice(ChoiceOption choice)
    {
        string type = Identifiers.Pascal(choice.Name);
        return $"{type} = {type}.{(choice.Word == "plusplus" ? "PlusPlus" : Identifiers.Pascal(choice.Word))}";
    }

    private string Parameter(ModelParameter parameter)
    {
        string kind = parameter.IsRarity ? "Rarity" : parameter.Type == ExprType.Integer ? "Whole" : "Real";
        return $"new({CSharp.String(parameter.Name)}, ParameterKind.{kind}, k.{writer.FieldOf(parameter)})";
    }

    private string Measure(ModelMeasure measure)
    {
        var arguments = new List<string>();
        if (measure.Rate is { } rate)
        {
            string positive = $"() => model.Shape({Ask(new(new Positivity().Of(rate), null, IsMeasured: false))})";
            arguments.Add(Formula(rate, $"{measure.Name}_rate", measure.Span.Line > 0 ? rate.Span : default, positive));
        }

        arguments.Add(Condition(measure.Target, $"{measure.Name}_target"));
        if (measure.Taboo is { } taboo)
        {
            arguments.Add((measure.Horizon is null ? "" : "taboo: ") + Condition(taboo, $"{measure.Name}_taboo"));
        }

        if (measure.Horizon is { } horizon)
        {
            arguments.Add($"horizon: {writer.Write(horizon, Scope.InDescription(measure.Name))}");
        }

        string estimator = measure.Estimator is null ? "" : $", {Options(measure.Estimator)}";
        return $"model.Measure(owner, {CSharp.String(measure.Name)}, Quantity.{measure.Type}({string.Join(", ", arguments)}){estimator})";
    }

    /// <summary>The local that holds a condition. Measures of one condition share it, and with it its shape.</summary>
    private string Condition(Expr condition, string owner)
    {
        string text = new Printer(model.Nodes).Print(condition);
        if (!conditions.TryGetValue(text, out string? local))
        {
            int number = Ask(new(condition, owner, IsMeasured: true));
            conditions[text] = local = condition is DefinitionRef read && read.Definition == model.Down ? "down" : $"condition{number}";
            locals.Add($"Condition {local} = model.Condition({number});");
        }

        return local;
    }

    private string Formula(Expr formula, string owner, SourceSpan span, string? positive = null)
    {
        string text = CSharp.String(formula.Text ?? new Printer(model.Nodes).Print(formula));
        int number = Ask(new(formula, owner, IsMeasured: positive is not null));
        return $"new Formula({number}, {text}, {CSharp.Place(span)}{(positive is null ? "" : $", {positive}")})";
    }

    private int Ask(Asked question)
    {
        asked.Add(question);
        return asked.Count - 1;
    }

    /// <summary>The local that holds an estimator's options.</summary>
    private string Options(ModelEstimator estimator)
    {
        if (options.Find(known => ReferenceEquals(known.Estimator, estimator)).Local is { } existing)
        {
            return existing;
        }

        string owner = estimator.Name ?? "Estimator";
        var ofMethod = estimator.Choices.Select(Choice).ToList();
        if (estimator.Guess is { } guess)
        {
            // An estimator from the command line has no place in the file.
            bool isInFile = estimator.Name is not null || !model.ExtraEstimators.Any(extra => ReferenceEquals(extra, estimator));
            ofMethod.AddRange(
                ["Guess = Guess.Expression", $"Expression = {Formula(guess, $"{owner}_guess", isInFile ? guess.Span : default)}"]);
        }

        var ofRun = new List<string>();
        foreach (var (name, number) in estimator.Numbers)
        {
            var value = writer.Write(number, Scope.InDescription(owner));
            string converted = name switch
            {
                "time" => $"Settings.Seconds({value})",
                "runs" or "seed" or "states" when value.Type != CodeType.Int => $"Settings.Count({value})",
                _ => value.Text,
            };
            (name is "bias" or "factor" or "states" ? ofMethod : ofRun).Add($"{Identifiers.Pascal(name)} = {converted}");
        }

        string method = $"new(Method.{Identifiers.Pascal(estimator.Method)})";
        ofRun.Insert(0, $"Estimator = {(ofMethod.Count == 0 ? method : CSharp.List($"{method} {{ ", ofMethod, " }"))}");
        string local = $"options{options.Count + 1}";
        options.Add((estimator, local));
        locals.Add($"// {CSharp.Comment(estimator.Text)}\n{CSharp.List($"EstimateOptions {local} = new() {{ ", ofRun, " };")}");
        return local;
    }
}
