using Zva.Dsl.Expressions;
using Zva.Generators.Expressions;
using Zva.Generators.Writing;

namespace Zva.Generators.Emit;

/// <summary>Writes the public class and its record of parameters. They lie among the user's own types, so every name is qualified.</summary>
internal sealed class ClassEmitter(ExpressionWriter writer, PublicNames names, CodeWriter code)
{
    private const string Generic = "global::System.Collections.Generic";
    private const string Interface = "global::Zva.IModel";

    private readonly LoweredModel model = writer.Model;

    public void Emit()
    {
        if (names.Namespace is null)
        {
            EmitClass();
        }
        else
        {
            code.Block($"namespace {names.Namespace}", EmitClass);
        }
    }

    private void EmitClass()
    {
        code.Summary($"The model {CSharp.Doc(model.Name)}, with values for its parameters. Each measure is a property.");
        code.Block($"public sealed partial class {names.Class} : {Interface}", () =>
        {
            code.Line($"private readonly {names.Record} _given;\nprivate readonly global::Zva.CompilerServices.ModelParts _parts;");
            code.Summary("Makes the model with the default value of every parameter.");
            code.Block($"public {names.Class}()\n    : this(new {names.Record}())", () => { });
            code.Summary("Makes the model with some parameters set. The others take their defaults.");
            code.Line("/// <param name=\"parameters\">The values.</param>");
            code.Line("/// <exception cref=\"global::Zva.ModelException\">The model makes no sense with these values.</exception>");
            code.Block($"public {names.Class}({names.Record} parameters)", () =>
            {
                code.Line("_given = parameters ?? throw new global::System.ArgumentNullException(\"parameters\");");
                code.Line($"_parts = global::{ModelEmitter.Home}.Description.Of(this, parameters);");
            });

            for (int i = 0; i < model.Measures.Count; i++)
            {
                var measure = model.Measures[i];
                code.Summary($"{Meaning(measure.Type)}: {CSharp.Doc(measure.Text)}.");
                code.Line($"public global::Zva.Measure {names.Measures[i]} => _parts.Measures[{i}];");
            }

            code.Summary("The parameters that the model was made with. Use <c>with</c> on them to make a variant.");
            code.Line($"public {names.Record} {names.Getter}() => _given;");
            EmitInterface();
            EmitRecord();
        });
    }

    private static string Meaning(MeasureType type) => type switch
    {
        MeasureType.CycleFailure => "The probability of being down before the first return to the starting state",
        MeasureType.Probability => "The probability that one condition comes to hold before another",
        MeasureType.Mttf => "The mean time until the system is first down",
        MeasureType.Accumulated => "The expected integral of a rate until a condition first holds",
        MeasureType.Unavailability => "The long-run fraction of time down",
        MeasureType.Unreliability => "The probability of being down at some time up to the horizon",
        MeasureType.Downtime => "The expected time down up to the horizon",
        MeasureType.IntervalUnavailability => "The expected fraction of time down up to the horizon",
        MeasureType.ProbabilityAt => "The probability that a condition holds at the horizon",
        MeasureType.ProbabilityWithin => "The probability that a condition comes to hold by the horizon",
        MeasureType.AccumulatedWithin => "The expected integral of a rate up to the horizon",
        MeasureType.Average => "The long-run mean of a rate",
        MeasureType.Frequency => "The long-run number of times that the system goes down, per unit of time",
        _ => "The probability of being down",
    };

    private void EmitInterface()
    {
        code.Gap();
        code.Line($"string {Interface}.Name => {CSharp.String(model.Name)};");
        code.Line($"{Generic}.IReadOnlyList<global::Zva.Parameter> {Interface}.Parameters => _parts.Parameters;");
        code.Line($"{Generic}.IReadOnlyList<global::Zva.Measure> {Interface}.Measures => _parts.Measures;");
        code.Line($"{Generic}.IReadOnlyDictionary<string, global::Zva.EstimateOptions> {Interface}.Estimators => _parts.Estimators;");
        code.Gap();
        code.Block($"{Interface} {Interface}.WithParameters({Generic}.IReadOnlyDictionary<string, double> values)", () =>
        {
            code.Line("double?[] changed = _parts.Match(values);");
            code.Line($"{names.Record} given = _given;");
            for (int i = 0; i < model.Parameters.Count; i++)
            {
                var parameter = model.Parameters[i];
                string value = parameter.Type == ExprType.Integer ? $"(int)value{i}" : $"value{i}";
                code.Line($"given = changed[{i}] is double value{i} ? given with {{ {names.PropertyOf(parameter)} = {value} }} : given;");
            }

            code.Line($"return new {names.Class}(given);");
        });
    }

    private void EmitRecord()
    {
        code.Summary($"Values for the parameters of {CSharp.Doc(model.Name)}. One that is not set follows its default.");
        code.Block($"public sealed record {names.Record}", () =>
        {
            foreach (var parameter in model.Parameters)
            {
                code.Line($"internal readonly {TypeOf(parameter)}? {names.FieldOf(parameter)};");
            }

            foreach (var parameter in model.Parameters)
            {
                string field = names.FieldOf(parameter);
                string fallback = parameter.Default is Constant constant
                    ? Operators.Literal(constant).Text
                    : $"new global::{ModelEmitter.Home}.Kernel(this).{writer.FieldOf(parameter)}";
                string kind = parameter.IsRarity ? "rarity parameter" : "parameter";
                code.Summary($"The {kind} {CSharp.Doc(parameter.Name)}. Its default is {writer.Doc(parameter.Default)}.");
                code.Line(
                    $"public {TypeOf(parameter)} {names.PropertyOf(parameter)} {{ get => {field} ?? {fallback}; init => {field} = value; }}");
            }
        });
    }

    private static string TypeOf(ModelParameter parameter) => parameter.Type == ExprType.Integer ? "int" : "double";
}
