using Zva.Compiler.Diagnostics;
using Zva.Compiler.Export;
using Zva.Dsl.Expressions;
using Zva.Generators.Emit;

namespace Zva.Compiler;

/// <summary>A model without errors.</summary>
public sealed class CheckedModel
{
    private readonly LoweredModel model;
    private readonly string path;
    private readonly SourceMap map;

    internal CheckedModel(LoweredModel model, string path, SourceMap map, NamedValue[] values, CompileDiagnostic[] warnings) =>
        (this.model, this.path, this.map, Values, Warnings) = (model, path, map, values, warnings);

    /// <summary>The name after <c>model</c>, with its dotted prefix.</summary>
    public string Name => model.Name;

    /// <summary>What is legal, but probably not meant.</summary>
    public IReadOnlyList<CompileDiagnostic> Warnings { get; }

    /// <summary>The parameters and constants, in the order of the text.</summary>
    public IReadOnlyList<NamedValue> Values { get; }

    /// <summary>The parameters, with the values that were given and otherwise their defaults, in the order of the text.</summary>
    public IReadOnlyList<Parameter> Parameters => field ??= Defaults(new(Known.Defaults) { Settings = NamedValue.Settings(Values) });

    /// <summary>The names of the measures, in the order of the text.</summary>
    public IReadOnlyList<string> Measures => field ??= [.. model.Measures.Select(measure => measure.Name)];

    /// <summary>Whether its components have probabilities, and no rates.</summary>
    public bool IsStatic => model.IsStatic;

    /// <summary>The number of variables, with each member of a family.</summary>
    public int Variables => model.Variables.Sum(family => family.Count);

    /// <summary>The number of transitions, with each member of a family.</summary>
    public int Transitions => model.Commands.Sum(family => family.Count);

    /// <summary>The C# that the source generator makes of it.</summary>
    public string ToCSharp() => ModelEmitter.Emit(model, map.IsImported ? map.FileName : path);

    /// <summary>Writes it for a model checker, with a property for each measure.</summary>
    /// <param name="format">The format.</param>
    /// <param name="parameters">Values in place of some parameters' defaults, by name.</param>
    /// <param name="measures">The measures to write properties for. The default is all.</param>
    /// <exception cref="ArgumentException">A name is unknown, or a parameter cannot take its value.</exception>
    /// <exception cref="CompileException">The model makes no sense with these values, or is too large to write out.</exception>
    public ExportedModel Export(
        ExportFormat format, IReadOnlyDictionary<string, double>? parameters = null, IEnumerable<string>? measures = null)
    {
        parameters = (parameters ?? new Dictionary<string, double>()).UnionBy(NamedValue.Settings(Values), pair => pair.Key).ToDictionary();
        _ = new CompilerServices.ModelParts([.. Parameters], [], []).Match(parameters);
        if (!parameters.Values.All(double.IsFinite))
        {
            throw new ArgumentException("Every value must be finite.", nameof(parameters));
        }

        ModelMeasure[] chosen =
            [.. (measures ?? Measures).Distinct().Select(name => model.Measures.FirstOrDefault(each => each.Name == name)
            ?? throw new ArgumentException($"The model has no measure '{name}'.", nameof(measures)))];
        var (text, properties, errors) = Exporter.Export(model, format, parameters, chosen);
        return new(text ?? throw new CompileException(map.Locate(errors)), properties);
    }

    private static ParameterKind KindOf(ModelParameter parameter) =>
        parameter.IsRarity ? ParameterKind.Rarity : parameter.Type == ExprType.Integer ? ParameterKind.Whole : ParameterKind.Real;

    private Parameter[] Defaults(Evaluator evaluator) =>
        [.. model.Parameters.Select(each => new Parameter(each.Name, KindOf(each), evaluator.Evaluate(new ParameterRef(each)) ?? double.NaN))];
}
