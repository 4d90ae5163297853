using System.ComponentModel;
using System.Text;
using Zva.Chains;
using Zva.Instances;

namespace Zva.CompilerServices;

/// <summary>A model's chain, from which generated code makes its measures.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class CompiledModel
{
    private readonly Lazy<Chain> chain;
    private readonly bool usesTimeUnits;
    private readonly Func<ModelTable, Chain>? build;
    private readonly (ModelTable Table, Lazy<FlatModel> Flat)? text;

    internal CompiledModel(Chain chain, bool usesTimeUnits) => (this.chain, this.usesTimeUnits) = (new(chain), usesTimeUnits);

    /// <summary>Families are written out only when something needs that, which a reduction does not.</summary>
    private CompiledModel(ReadOnlySpan<byte> rows, double[] parameters, bool usesTimeUnits, Func<FlatModel, List<int>, Chain> join)
    {
        var read = new TableReader(Encoding.UTF8.GetString(rows), parameters).Read();
        var (table, flat) = (Starts.Settle(read), new Lazy<FlatModel>(() => Instantiator.Whole(read)));
        build = other => join(ReferenceEquals(other, read) ? flat.Value : Instantiator.Whole(other), other.Measured);
        (text, chain, this.usesTimeUnits) = ((table, flat), new(() => build(table)), usesTimeUnits);
    }

    /// <summary>Reads a model that has no code. Its table is evaluated instead.</summary>
    /// <param name="table">Its variables, commands and conditions, as the generator writes them.</param>
    /// <param name="parameters">The value of each parameter.</param>
    /// <param name="usesTimeUnits">Whether the model's text uses a unit of time, so that its times are hours.</param>
    /// <exception cref="ModelException">The model makes no sense with these values.</exception>
    public static CompiledModel Read(ReadOnlySpan<byte> table, double[] parameters, bool usesTimeUnits) =>
        new(table, parameters, usesTimeUnits, (flat, measured) => flat.Interpret(measured));

    /// <summary>Reads a model, and joins it with its code.</summary>
    /// <inheritdoc cref="Read(ReadOnlySpan{byte}, double[], bool)"/>
    public static CompiledModel Read<TKernel>(ReadOnlySpan<byte> table, double[] parameters, bool usesTimeUnits, TKernel kernel)
        where TKernel : struct, IKernel =>
        new(table, parameters, usesTimeUnits, (flat, measured) => Array.Exists(flat.Rules, rule => rule.Clock is not null)
            ? Compounds.Of(new TwinKernel<TKernel>(kernel, flat), flat.Describe(measured))
            : Compounds.Of(kernel, flat.Describe(measured)));

    /// <summary>The condition with a number in the table.</summary>
    public Condition Condition(int number) => new(number, () => Shape(number)) { Tree = () => text!.Value.Flat.Value.Asked[number] };

    /// <summary>The structure of the condition with a number in the table.</summary>
    public Shape Shape(int number) => new ShapeBuilder(text!.Value.Table.Size).Of(text.Value.Flat.Value.Asked[number]);

    /// <summary>Makes a measure.</summary>
    /// <param name="model">The model that it belongs to.</param>
    /// <param name="name">Its name in the model's text.</param>
    /// <param name="quantity">What it asks.</param>
    /// <param name="options">The estimator and options after <c>using</c>, if any.</param>
    public Measure Measure(IModel model, string name, Quantity quantity, EstimateOptions? options = null)
    {
        if (quantity.Rate is { } rate && text is not null)
        {
            rate.Tree = () => new NormalForms().Of(text!.Value.Flat.Value.Asked[rate.Number]);
        }

        return new(model, new(name, chain, quantity, options ?? new(), usesTimeUnits)
        {
            Table = text?.Table,
            Build = build,
            HasClocks = text?.Table.HasClocks ?? false,
        });
    }
}
