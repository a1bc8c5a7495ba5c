using System.Numerics.Tensors;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Decoding.Importing;
using ProstheticController.Decoding.Networks;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Decoding.Substitutes;
using ProstheticController.Schemes;
using ProstheticController.Signals;

namespace ProstheticController.Decoding;

/// <summary>A classifier's verdict, or a regressor's estimates.</summary>
public readonly record struct Recognition(Verdict? Verdict, DofValues Estimates)
{
    /// <summary>This window's log likelihood of each class, up to a constant; valid until the next window. Null for a regressor.</summary>
    internal float[]? Scores { get; init; }
}

/// <summary>Runs a profile's working decoders on each window, and has the scheme pool what they give.</summary>
/// <remarks>
/// A network that has been given up is not tried again: the two decoders feel different, and a limb that keeps
/// changing its manner is harder to trust than one that is a little less accurate.
/// </remarks>
public sealed class Recogniser : IDisposable
{
    private readonly SubstitutingDecoder? _network;
    private readonly VirtualChannel? _virtualChannel;
    private readonly Combination? _combination;
    private readonly float[] _combined;
    private readonly IOutputPool _pool;
    private readonly int? _rest;
    private readonly Deadline _deadline;
    private readonly TimeProvider? _clock;
    private SubstitutingDecoder _closedForm;
    private SubstitutingDecoder? _unmoved;

    /// <param name="clock">Times the network against its deadline, one step. Without a clock it is never late.</param>
    public Recogniser(Profile profile, TimeProvider? clock)
        : this(
            profile,
            new CovarianceDecoder(profile),
            () =>
                profile.Network is null ? null
                : profile.Network.Binding is null ? new NetworkDecoder(profile)
                : new ImportedDecoder(profile),
            clock
        ) { }

    internal Recogniser(Profile profile, IDecoder covariance, Func<IDecoder?> loadNetwork, TimeProvider? clock)
    {
        _closedForm = SubstitutingDecoder.ClosedForm(profile, covariance);
        Calibrated = new(profile, _closedForm);
        (_combination, _combined) = (profile.Network?.Combination, new float[profile.Labels.Length]);
        var scheme = WindowSchemeModel.Of(profile);
        (_pool, _rest) = (scheme.NewPool(profile), scheme.RestClass(profile));
        (_deadline, _clock) = (new Deadline(profile.FrontEnd.StepMs), clock);
        IDecoder? network = null;
        try
        {
            if ((network = loadNetwork()) is not null)
            {
                // An imported network brings no virtual channel, so the closed form estimates its failed ones.
                _virtualChannel = profile.Network!.Binding is null ? new VirtualChannel(profile) : null;
                _network = SubstitutingDecoder.Network(
                    profile,
                    network,
                    _virtualChannel ?? (IRmsEstimator)new MarginalDecoder(profile)
                );
            }
        }
        catch (Exception error)
        {
            network?.Dispose();
            (Fallback, Failure) = (Fallback.InferenceFailed, error);
        }
    }

    public Fallback Fallback { get; private set; }

    /// <summary>The latest exception from a decoder.</summary>
    public Exception? Failure { get; private set; }

    /// <summary>How long the latest window took its decoders.</summary>
    public TimeSpan DecodeTime { get; private set; }

    /// <summary>The bare ONNX call within <see cref="DecodeTime"/>, or all of it where no network ran.</summary>
    public TimeSpan InferenceTime { get; private set; }

    /// <summary>The weights of the profile as it was fitted.</summary>
    internal Weights Calibrated { get; }

    /// <summary>Returns null for a profile whose scheme does not decide on windows.</summary>
    public static Recogniser? For(Profile profile, TimeProvider? clock) =>
        SchemeModel.Having(profile.Decoder) is WindowSchemeModel ? new(profile, clock) : null;

    /// <summary>Returns null if the decoder threw or gave scores that are not numbers.</summary>
    public Recognition? Recognise(Window window, ChannelSet missing, Substitution way)
    {
        _virtualChannel?.Follow(window);
        way = missing.IsEmpty ? Substitution.None : way;
        if (_network is null || Fallback != Fallback.None || way == Substitution.Refit)
        {
            Forget();
            return Decode(_closedForm, window, missing, way) is { } calibration
                ? _pool.AddScores(_closedForm.Outputs, calibration)
                : null;
        }

        Calibration? own = Decode(_network, window, missing, way);
        Fallback =
            own is null ? Fallback.InferenceFailed
            : _deadline.KeepsBeingMissed(DecodeTime) ? Fallback.DeadlinesMissed
            : Fallback.None;
        if (own is null || _combination is null)
        {
            return own is null ? null : _pool.AddNetworkOutputs(_network.Outputs, own);
        }

        // The network has been trained with channels replaced, but the closed form can only do without them.
        way = way == Substitution.None ? way : Substitution.Refit;
        if (
            DecodeAlso(_closedForm, window, missing, way) is not { } other
            || (_unmoved is not null && DecodeAlso(_unmoved, window, missing, way) is null)
        )
        {
            return null;
        }

        _combination.Combine(
            _network.Outputs,
            own,
            _closedForm.Outputs,
            (_unmoved ?? _closedForm).Outputs,
            other,
            _combined
        );
        Recognition pooled = _pool.AddScores(_combined, _combination.Calibration);
        _combination.ScaleAsClosedForm(_combined, _closedForm.Outputs, other, _rest);
        return pooled with { Scores = _combined };
    }

    /// <summary>For after a gap, across which a network's state would mislead it.</summary>
    public void Forget() => _network?.Decoder.Reset();

    /// <summary>Takes every path once, so that none is compiled or sets itself up in mid-movement.</summary>
    public void WarmUp(Window window)
    {
        ChannelSet first = default(ChannelSet).With(0);
        Decode(_closedForm, window, first, Substitution.Virtual);
        if (
            _network is not null
            && Fallback == Fallback.None
            && Decode(_network, window, first, Substitution.Virtual) is null
        )
        {
            Fallback = Fallback.InferenceFailed;
        }

        Forget();
    }

    public void Dispose()
    {
        _virtualChannel?.Dispose();
        _network?.Decoder.Dispose();
        _closedForm.Decoder.Dispose();
    }

    /// <summary>From the next window on. What has been pooled so far still counts, so a motion under way goes on.</summary>
    internal void Use(Weights weights)
    {
        (_closedForm, _unmoved) = (weights.ClosedForm, weights.Unmoved);
        _network?.Decoder.Follow(weights.Profile);
    }

    /// <summary>Decodes after the network has, and adds to its time.</summary>
    private Calibration? DecodeAlso(SubstitutingDecoder decoder, Window window, ChannelSet missing, Substitution way)
    {
        (TimeSpan soFar, TimeSpan inferenceTime) = (DecodeTime, InferenceTime);
        Calibration? calibration = Decode(decoder, window, missing, way);
        (DecodeTime, InferenceTime) = (soFar + DecodeTime, inferenceTime);
        return calibration;
    }

    /// <summary>Returns the calibration of the outputs, or null if the decoder failed.</summary>
    private Calibration? Decode(SubstitutingDecoder decoder, Window window, ChannelSet missing, Substitution way)
    {
        long start = _clock?.GetTimestamp() ?? 0;
        try
        {
            Calibration calibration = decoder.Decode(window, missing, way);
            return TensorPrimitives.IsFiniteAll(decoder.Outputs) ? calibration : null;
        }
        catch (Exception error)
        {
            Failure = error;
            return null;
        }
        finally
        {
            DecodeTime = _clock?.GetElapsedTime(start) ?? TimeSpan.Zero;
            InferenceTime = decoder.Decoder.InferenceTime ?? DecodeTime;
        }
    }
}
