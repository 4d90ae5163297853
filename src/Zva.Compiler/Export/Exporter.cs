using Zva.Dsl.Diagnostics;
using Zva.Dsl.Expressions;

namespace Zva.Compiler.Export;

/// <summary>An exported model, which is null if there is an error. Only PRISM has its properties apart.</summary>
internal sealed record ExportResult(string? Model, string? Properties, IReadOnlyList<ModelDiagnostic> Diagnostics);

/// <summary>Writes a model for a model checker, with a property for each measure.</summary>
internal static class Exporter
{
    /// <summary>Exports a model for one choice of its parameters.</summary>
    /// <param name="model">The model.</param>
    /// <param name="format">The format.</param>
    /// <param name="settings">Values in place of some parameters' defaults, by name. That of an integer parameter is whole.</param>
    /// <param name="measures">The measures to write properties for.</param>
    public static ExportResult Export(
        LoweredModel model, ExportFormat format, IReadOnlyDictionary<string, double> settings, IReadOnlyList<ModelMeasure> measures)
    {
        try
        {
            if (model.Commands.FirstOrDefault(command => command.Clock is not null) is { } timed)
            {
                throw new ExportException(timed.Span, Problems.ClockInExport(timed.Text));
            }

            if (model.Commands.FirstOrDefault(command => command.IsInstant) is { } instant)
            {
                throw new ExportException(instant.Span, Problems.InstantInExport(instant.Text));
            }

            var flat = Flattener.Flatten(model, settings, measures);
            return format == ExportFormat.Jani
                ? new(new JaniWriter(model.Span).Write(ConstantRates.Split(flat)), null, [])
                : new(PrismWriter.Model(flat), PrismWriter.Properties(flat), []);
        }
        catch (ExportException error)
        {
            var diagnostics = new DiagnosticBag();
            diagnostics.Report(error.Span, error.Problem);
            return new(null, null, diagnostics.ToList());
        }
    }
}
