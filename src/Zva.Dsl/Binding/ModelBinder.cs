using Zva.Dsl.Diagnostics;
using Zva.Dsl.Expressions;
using Zva.Dsl.Syntax;
using Zva.Dsl.Text;

namespace Zva.Dsl.Binding;

/// <summary>Binds a whole model: values first, then what moves the state, then measures and estimators.</summary>
internal sealed class ModelBinder
{
    private readonly ModelSyntax syntax;
    private readonly DiagnosticBag diagnostics;
    private readonly SymbolTable symbols;
    private readonly ExpressionBinder expressions;
    private readonly Settings settings;
    private readonly ValueBinder values;
    private readonly EstimatorBinder estimators;
    private readonly List<VariableFamily> variables = [];
    private readonly List<BoundBehaviour> behaviours = [];

    public ModelBinder(ModelSyntax syntax, DiagnosticBag diagnostics)
    {
        (this.syntax, this.diagnostics) = (syntax, diagnostics);
        symbols = new(syntax, diagnostics);
        expressions = new(symbols, diagnostics) { OtherKind = OtherKind };
        settings = new(expressions, diagnostics);
        values = new(syntax, symbols, expressions, settings, diagnostics);
        estimators = new(symbols, expressions, settings, diagnostics);
    }

    /// <summary>The bound model, or null if there are errors. The arguments are those of <see cref="ModelCompiler.Compile"/>.</summary>
    public BoundModel? Bind(IReadOnlyList<string> flags, IReadOnlyCollection<string>? selected)
    {
        bool valuesUseTime = values.BindAll();
        expressions.SawTime = valuesUseTime;
        BindBehaviours();
        bool? isStatic = IsStatic();
        var binder = new MeasureBinder(expressions, settings, diagnostics, isStatic);
        var asked = symbols.Distinct<MeasureSyntax>().ConvertAll(measure => (measure.Estimator, Measure: binder.Bind(measure)));

        // A time budget says nothing of the model's own times.
        bool usesTimeUnits = expressions.SawTime;
        var named = estimators.BindNamed();
        List<ModelMeasure> measures = [.. asked.Select(each => WithEstimator(each.Measure, each.Estimator)).OfType<ModelMeasure>()];
        var extra = flags.Select(flag => BindFlag(flag, measures.Where(measure => selected?.Contains(measure.Name) ?? true))).ToList();
        if (!diagnostics.HasErrors && measures.Count > 0 && variables.Count == 0)
        {
            diagnostics.Report(measures[0].Span, Problems.NothingToMeasure());
        }

        if (diagnostics.HasErrors)
        {
            return null;
        }

        foreach (var unused in symbols.All.Where(symbol => symbol is { IsUsed: false, Value: ParameterRef }))
        {
            diagnostics.Report(unused.Declaration.Name.Span, Problems.UnusedParameter(unused.Name));
        }

        new DimensionChecker(new(symbols, values.Sorted), diagnostics, usesTimeUnits).Check(syntax);
        var model = new LoweredModel(syntax.Name!.Text, syntax.Name.Span)
        {
            Parameters = [.. values.Parameters.OrderBy(parameter => parameter.Span.Start)],
            ParametersByDependency = values.Parameters,
            Requirements = settings.Requirements,
            Variables = variables,
            Nodes = symbols.Nodes,
            Definitions = values.Definitions,
            Down = (symbols.Down?.Value as DefinitionRef)?.Definition,
            Measures = measures,
            Estimators = named,
            ExtraEstimators = [.. extra.OfType<ModelEstimator>()],
            IsStatic = isStatic == true,
            UsesTimeUnits = usesTimeUnits,
        };
        return new(model, behaviours, [.. symbols.All.Select(symbol => symbol.Name), .. variables.Select(family => family.Name)]);
    }

    private static IReadOnlyList<ClauseSyntax> Clauses(Declaration declaration) =>
        declaration switch { ComponentSyntax component => component.Clauses, LinkSyntax link => link.Clauses, _ => [] };

    private void BindBehaviours()
    {
        var binder = new BehaviourBinder(symbols, expressions, settings, diagnostics);
        binder.BindCrews();
        HashSet<int> transitions = [.. symbols.Distinct<TransitionSyntax>().Select(transition => transition.Span.Start)];
        long variableCount = 0, commandCount = 0;
        foreach (var declaration in syntax.Declarations)
        {
            var symbol = symbols.Find(declaration.Name.Text) is { } found && ReferenceEquals(found.Declaration, declaration) ? found : null;
            var family = declaration is LinkSyntax links ? values.Links(links) : symbol?.Family;
            BoundBehaviour? behaviour = declaration switch
            {
                ComponentSyntax component when symbol is not null => binder.Component(symbol.Name, family, symbol.Scope, component.Clauses),
                LinkSyntax link => binder.Component("a link", family, null, link.Clauses),
                TransitionSyntax transition when transitions.Contains(transition.Span.Start) => binder.Transition(transition),
                _ => null,
            };
            variables.AddRange(family is null ? [] : [family]);
            behaviours.AddRange(behaviour is null ? [] : [behaviour]);

            variableCount += family?.Count ?? 0;
            commandCount += behaviour is BoundTransition { Index: { } index } ? index.To - index.From + 1 : 2 * (family?.Count ?? 1);
            if (variableCount > Limits.Variables || commandCount > Limits.Commands)
            {
                var (what, limit) = variableCount > Limits.Variables ? ("variables", Limits.Variables) : ("transitions", Limits.Commands);
                diagnostics.Report(
                    declaration.Name.Span, Problems.PastLimit($"The number of {what} in the model", limit, "Use smaller families."));
                return;
            }
        }
    }

    /// <summary>Whether the model is static, or null if it mixes the two kinds or cannot be read in full.</summary>
    private bool? IsStatic()
    {
        var words = syntax.Declarations.SelectMany(declaration =>
            declaration is VarSyntax or TransitionSyntax
                ? [declaration.Keyword]
                : Clauses(declaration).Select(clause => clause.Keyword)).ToList();
        var probability = words.Find(word => word.Text == "unreliability");
        var rate = words.Find(word => word.Text != "unreliability");
        if (probability is not null && rate is not null)
        {
            diagnostics.Report(rate.Span, Problems.StaticAndDynamic(rate.Text, probability.Span.Line));
            return null;
        }

        return words.Count == 0 && syntax.Skipped.Count > 0 ? null : probability is not null;
    }

    private ModelMeasure? WithEstimator(ModelMeasure? measure, EstimatorSyntax? written)
    {
        var estimator = written is null ? null : estimators.Use(written, measure is null ? [] : [measure]);
        return measure is null ? null : measure with { Estimator = estimator };
    }

    private ModelEstimator? BindFlag(string text, IEnumerable<ModelMeasure> measures)
    {
        diagnostics.FlagText = text;
        var estimator = SyntaxReader.ReadEstimator(text, diagnostics) is { } written ? estimators.Use(written, measures) : null;
        diagnostics.FlagText = null;
        return estimator;
    }

    private string? OtherKind(string name)
    {
        string? kind = symbols.NodeNumbers.ContainsKey(name)
            ? "node"
            : syntax.Declarations.FirstOrDefault(each => each.Name.Text == name && each is not (LinkSyntax or DownSyntax))?.Keyword.Text;
        return kind is null ? null : (kind[0] == 'e' ? "an " : "a ") + kind;
    }
}
