using System.Numerics;
using System.Numerics.Tensors;
using ProstheticController.Decoding.Networks;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Decoding.Substitutes;
using ProstheticController.Signals;

namespace ProstheticController.Decoding;

/// <summary>A classifier's verdict, or a regressor's estimates.</summary>
public readonly record struct Recognition(Verdict? Verdict, DofValues Estimates);

/// <summary>Decodes windows with a profile's best working decoder, and without its failed channels.</summary>
/// <remarks>
/// A network that has been given up is not tried again: the two decoders feel different, and a limb that keeps
/// changing its manner is harder to trust than one that is a little less accurate.
/// </remarks>
public sealed class Recogniser : IDisposable
{
    /// <summary>Out of the last 32 windows. A few slow ones happen on any busy board.</summary>
    private const int MissesToGiveUp = 8;

    private const double StateFillsMs = 120;

    private readonly Profile _profile;
    private readonly IDecoder _covariance;
    private readonly MarginalDecoder _marginal;
    private readonly IDecoder? _network;
    private readonly VirtualChannel? _virtualChannel;
    private readonly TimeProvider? _clock;
    private readonly WindowPatch _patch;
    private readonly EvidencePool _pool;
    private readonly EstimatePool? _estimates;
    private readonly float[] _scores;
    private readonly float[] _networkOutputs;
    private readonly float[] _rms;
    private readonly int _warmUpSteps;
    private uint _recentMisses;
    private int _coldSteps;

    /// <param name="clock">Times the network against its deadline, one step. Without a clock it is never late.</param>
    public Recogniser(Profile profile, TimeProvider? clock)
        : this(
            profile,
            new CovarianceDecoder(profile),
            () => profile.Network is null ? null : new NetworkDecoder(profile),
            clock
        ) { }

    internal Recogniser(Profile profile, IDecoder covariance, Func<IDecoder?> loadNetwork, TimeProvider? clock)
    {
        (_profile, _covariance, _clock) = (profile, covariance, clock);
        _marginal = new MarginalDecoder(profile);
        _patch = new WindowPatch(profile.Layout, profile.FrontEnd);
        _pool = new EvidencePool(profile.Labels.Length, profile.FrontEnd);
        (_scores, _rms) = (new float[profile.Labels.Length], new float[profile.Layout.Channels]);
        _estimates = profile.Regression is { } regression ? new EstimatePool(regression, profile.FrontEnd) : null;
        _networkOutputs = new float[profile.Regression?.Dofs.Length ?? profile.Labels.Length];
        _warmUpSteps =
            DecoderKind.Named(profile.Decoder).Input == NetworkInput.SpectrumAndState
                ? (int)(StateFillsMs / profile.FrontEnd.StepMs)
                : 0;
        try
        {
            _network = loadNetwork();
            _virtualChannel = _network is null ? null : new VirtualChannel(profile);
        }
        catch (Exception error)
        {
            (Fallback, Failure) = (Fallback.InferenceFailed, error);
        }
    }

    public Fallback Fallback { get; private set; }

    /// <summary>The latest exception from a decoder.</summary>
    public Exception? Failure { get; private set; }

    /// <summary>How long the latest window took its decoder.</summary>
    public TimeSpan DecodeTime { get; private set; }

    /// <summary>The bare ONNX call within <see cref="DecodeTime"/>, or all of it where no network ran.</summary>
    public TimeSpan InferenceTime { get; private set; }

    private bool UsesNetwork => _network is not null && Fallback == Fallback.None;

    /// <summary>Returns null for a profile that only recognises whole motions.</summary>
    public static Recogniser? For(Profile profile, TimeProvider? clock) =>
        profile.IsContinuous ? new(profile, clock) : null;

    /// <summary>Returns null if the decoder threw or gave scores that are not numbers.</summary>
    public Recognition? Recognise(Window window, ChannelSet missing, Substitution way)
    {
        long start = _clock?.GetTimestamp() ?? 0;
        _virtualChannel?.Follow(window);
        way = missing.IsEmpty ? Substitution.None : way;
        bool fromNetwork = UsesNetwork && way != Substitution.Refit;
        Calibration? calibration = TryScore(window, missing, way, fromNetwork);
        DecodeTime = _clock?.GetElapsedTime(start) ?? TimeSpan.Zero;
        InferenceTime = (fromNetwork ? _network!.InferenceTime : null) ?? DecodeTime;

        if (fromNetwork)
        {
            _recentMisses = (_recentMisses << 1) | (DecodeTime.TotalMilliseconds > _profile.FrontEnd.StepMs ? 1u : 0);
            Fallback =
                calibration is null ? Fallback.InferenceFailed
                : BitOperations.PopCount(_recentMisses) >= MissesToGiveUp ? Fallback.DeadlinesMissed
                : Fallback.None;
        }
        else
        {
            Forget();
            _coldSteps = _warmUpSteps;
        }

        if (fromNetwork && calibration is not null && _coldSteps > 0)
        {
            // Taking over from a substitute in mid-movement, a network's empty state would jerk the joints.
            _coldSteps--;
            return new Recognition(null, _estimates!.Latest);
        }

        return calibration is null ? null
            : _estimates is null ? new Recognition(_pool.Add(Outputs(fromNetwork), calibration), default)
            : new Recognition(
                null,
                fromNetwork ? _estimates.AddOutputs(_networkOutputs) : _estimates.AddScores(_scores, calibration)
            );
    }

    /// <summary>For after a gap, across which a network's state would mislead it.</summary>
    public void Forget() => _network?.Reset();

    /// <summary>Takes every path once, so that none is compiled or sets itself up in mid-movement.</summary>
    public void WarmUp(Window window)
    {
        ChannelSet first = default(ChannelSet).With(0);
        TryScore(window, first, Substitution.Virtual, useNetwork: false);
        if (UsesNetwork && TryScore(window, first, Substitution.Virtual, useNetwork: true) is null)
        {
            Fallback = Fallback.InferenceFailed;
        }

        Forget();
    }

    public void Dispose()
    {
        _virtualChannel?.Dispose();
        _network?.Dispose();
        _covariance.Dispose();
    }

    private float[] Outputs(bool ofNetwork) => ofNetwork ? _networkOutputs : _scores;

    /// <summary>Returns the calibration of the decoder that gave the scores, or null if it failed.</summary>
    private Calibration? TryScore(Window window, ChannelSet missing, Substitution way, bool useNetwork)
    {
        try
        {
            Calibration calibration = Score(window, missing, way, useNetwork);
            return TensorPrimitives.IsFiniteAll<float>(Outputs(useNetwork)) ? calibration : null;
        }
        catch (Exception error)
        {
            Failure = error;
            return null;
        }
    }

    private Calibration Score(Window window, ChannelSet missing, Substitution way, bool useNetwork)
    {
        if (way != Substitution.None)
        {
            _patch.CopyWithout(window, missing);
            window = _patch.Window;
        }

        if (way == Substitution.Refit)
        {
            _marginal.Decode(window, missing, _scores);
            return _profile.Pairwise.Calibration;
        }

        if (way == Substitution.Virtual)
        {
            IEnvelopeEstimator estimator = useNetwork ? _virtualChannel! : _marginal;
            estimator.Estimate(window, missing, _rms);
            _patch.Fill(missing, _rms);
        }

        (useNetwork ? _network! : _covariance).Decode(window, Outputs(useNetwork));
        return useNetwork ? _profile.Network!.Calibration : _profile.Covariance.Calibration;
    }
}
