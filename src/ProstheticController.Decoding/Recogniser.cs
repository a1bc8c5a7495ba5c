using System.Numerics;
using System.Numerics.Tensors;
using ProstheticController.Decoding.Networks;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;

namespace ProstheticController.Decoding;

/// <summary>Why a network profile is running on its covariance decoder.</summary>
public enum Fallback
{
    None,
    InferenceFailed,
    DeadlinesMissed,
}

/// <summary>Takes windows to verdicts with a profile's best working decoder.</summary>
/// <remarks>
/// A network that has been given up is not tried again: the two decoders feel different, and a limb that keeps
/// changing its manner is harder to trust than one that is a little less accurate.
/// </remarks>
public sealed class Recogniser : IDisposable
{
    /// <summary>Out of the last 32 windows. A few slow ones happen on any busy board.</summary>
    private const int MissesToGiveUp = 8;

    private readonly Profile _profile;
    private readonly IDecoder _covariance;
    private readonly IDecoder? _network;
    private readonly TimeProvider? _clock;
    private readonly EvidencePool _pool;
    private readonly float[] _scores;
    private uint _recentMisses;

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
        _pool = new EvidencePool(profile.Labels.Length, profile.FrontEnd);
        _scores = new float[profile.Labels.Length];
        try
        {
            _network = loadNetwork();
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

    /// <summary>Returns null if the decoder threw or gave scores that are not numbers.</summary>
    public Verdict? Recognise(Window window)
    {
        IDecoder? network = Fallback == Fallback.None ? _network : null;
        long start = _clock?.GetTimestamp() ?? 0;
        bool decoded = TryDecode(network ?? _covariance, window);
        DecodeTime = _clock?.GetElapsedTime(start) ?? TimeSpan.Zero;

        if (network is not null)
        {
            _recentMisses = (_recentMisses << 1) | (DecodeTime.TotalMilliseconds > _profile.FrontEnd.StepMs ? 1u : 0);
            Fallback =
                !decoded ? Fallback.InferenceFailed
                : BitOperations.PopCount(_recentMisses) >= MissesToGiveUp ? Fallback.DeadlinesMissed
                : Fallback.None;
        }

        return decoded
            ? _pool.Add(_scores, network is null ? _profile.Covariance.Calibration : _profile.Network!.Calibration)
            : null;
    }

    /// <summary>Runs both decoders once, so that neither is compiled or sets itself up in mid-movement.</summary>
    public void WarmUp(Window window)
    {
        TryDecode(_covariance, window);
        if (_network is not null && !TryDecode(_network, window))
        {
            Fallback = Fallback.InferenceFailed;
        }
    }

    public void Dispose()
    {
        _network?.Dispose();
        _covariance.Dispose();
    }

    private bool TryDecode(IDecoder decoder, Window window)
    {
        try
        {
            decoder.Decode(window, _scores);
            return TensorPrimitives.IsFiniteAll<float>(_scores);
        }
        catch (Exception error)
        {
            Failure = error;
            return false;
        }
    }
}
