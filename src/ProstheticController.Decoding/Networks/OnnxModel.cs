using Microsoft.ML.OnnxRuntime;

namespace ProstheticController.Decoding.Networks;

/// <summary>A network's input and one of its outputs, both bound to fixed buffers so that a run allocates nothing.</summary>
internal sealed class OnnxModel : IDisposable
{
    private readonly InferenceSession _session;
    private readonly RunOptions _run;
    private readonly OrtIoBinding _binding;
    private readonly OrtValue _input;
    private readonly OrtValue _output;

    static OnnxModel()
    {
        // Failures reach us as exceptions; the runtime's own log would only repeat them on standard error.
        var options = new EnvironmentCreationOptions
        {
            logId = "prosthetic",
            logLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL,
        };
        OrtEnv.CreateInstanceWithOptions(ref options).DisableTelemetryEvents();
    }

    /// <param name="outputs">How many values the output must have, or null to ask the network.</param>
    public OnnxModel(ReadOnlyMemory<byte> onnx, long[] inputShape, string outputName, int? outputs)
    {
        // It runs on the caller's thread alone: a pool would add jitter, and spin on a battery.
        using var options = new SessionOptions
        {
            IntraOpNumThreads = 1,
            InterOpNumThreads = 1,
            LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL,
        };
        _session = new InferenceSession(onnx.ToArray(), options);
        _run = new RunOptions();
        Input = new float[inputShape.Aggregate((a, b) => a * b)];
        Output = new float[outputs ?? _session.OutputMetadata[outputName].Dimensions[^1]];
        _input = OrtValue.CreateTensorValueFromMemory(Input, inputShape);
        _output = OrtValue.CreateTensorValueFromMemory(Output, [1, Output.Length]);
        _binding = _session.CreateIoBinding();
        _binding.BindInput(_session.InputNames[0], _input);
        _binding.BindOutput(outputName, _output);
    }

    public float[] Input { get; }

    public float[] Output { get; }

    public void Run() => _session.RunWithBinding(_run, _binding);

    public void Dispose()
    {
        _binding.Dispose();
        _input.Dispose();
        _output.Dispose();
        _run.Dispose();
        _session.Dispose();
    }
}
