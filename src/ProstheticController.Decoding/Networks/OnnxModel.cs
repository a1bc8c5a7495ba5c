using System.Diagnostics;
using Microsoft.ML.OnnxRuntime;

namespace ProstheticController.Decoding.Networks;

/// <summary>A network's input and one of its outputs, both bound to fixed buffers so that a run allocates nothing.</summary>
internal sealed class OnnxModel : IDisposable
{
    private readonly InferenceSession _session;
    private readonly RunOptions _run;
    private readonly OrtIoBinding _binding;
    private readonly List<OrtValue> _values = [];
    private readonly float[] _state = [];
    private readonly float[] _nextState = [];

    static OnnxModel() => OnnxEnvironment.Create();

    /// <param name="outputs">How many values the output must have, or null to ask the network.</param>
    public OnnxModel(ReadOnlyMemory<byte> onnx, long[] inputShape, string outputName, int? outputs)
        : this(onnx, inputShape, outputName, outputs is { } count ? [1, count] : (long[]?)null) { }

    /// <param name="outputShape">If null, it is a batch of one, as wide as the network says.</param>
    public OnnxModel(ReadOnlyMemory<byte> onnx, long[] inputShape, string outputName, long[]? outputShape)
    {
        _session = Open(onnx);
        _run = new RunOptions();
        outputShape ??= [1, _session.OutputMetadata[outputName].Dimensions[^1]];
        (Input, Output) = (new float[SizeOf(inputShape)], new float[SizeOf(outputShape)]);
        _binding = _session.CreateIoBinding();
        _binding.BindInput(_session.InputNames[0], Over(Input, inputShape));
        _binding.BindOutput(outputName, Over(Output, outputShape));
        if (_session.InputNames.Count > 1 && _session.InputMetadata.TryGetValue("state", out NodeMetadata? state))
        {
            (_state, _nextState) = (new float[state.Dimensions[^1]], new float[state.Dimensions[^1]]);
            _binding.BindInput("state", Over(_state, [1, _state.Length]));
            _binding.BindOutput("next_state", Over(_nextState, [1, _state.Length]));
        }

        OrtValue Over(float[] buffer, long[] shape)
        {
            _values.Add(OrtValue.CreateTensorValueFromMemory(buffer, shape));
            return _values[^1];
        }
    }

    public float[] Input { get; }

    public float[] Output { get; }

    /// <summary>Of the latest run.</summary>
    public TimeSpan RunTime { get; private set; }

    /// <exception cref="OnnxRuntimeException">It does not load, or keeps its weights in other files.</exception>
    public static InferenceSession Open(ReadOnlyMemory<byte> onnx)
    {
        // It runs on the caller's thread alone: a pool would add jitter, and spin on a battery.
        using var options = new SessionOptions
        {
            IntraOpNumThreads = 1,
            InterOpNumThreads = 1,
            LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL,
        };

        // A profile must run wherever it is copied to, so weights are never looked for in the working directory.
        options.AddSessionConfigEntry("session.model_external_initializers_file_folder_path", "/dev/null");
        return new InferenceSession(onnx.ToArray(), options);
    }

    public static long SizeOf(long[] shape) => shape.Aggregate(1L, (size, dimension) => size * dimension);

    /// <summary>A network that has a state gets back the one that it last gave.</summary>
    public void Run()
    {
        long start = Stopwatch.GetTimestamp();
        _session.RunWithBinding(_run, _binding);
        RunTime = Stopwatch.GetElapsedTime(start);
        _nextState.CopyTo(_state, 0);
    }

    public void Reset() => Array.Clear(_state);

    public void Dispose()
    {
        _binding.Dispose();
        _values.ForEach(value => value.Dispose());
        _run.Dispose();
        _session.Dispose();
    }
}
