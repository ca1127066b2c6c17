// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// Two kernels that weigh a neighbour alike: sumWindow takes all of a window, and sumSamples a pattern.
//
//   SOURCE_T, SOURCE_CN  the source's element type and channels
//   GUIDE_T, GUIDE_CN    the same for a joint guide; GUIDE_CN is 0 if the source guides itself
//   FLOAT_SOURCE         whether SOURCE_T is float
//   MAY_BE_MISSING       whether a pixel can be missing
//   EUCLIDEAN            whether the distance is L2, and not L1
//   LANES                how many adjacent pixels a work-item filters, as one vector
//   PHASES, SEGMENT, VARIETY  select sumSamples, and say how pixels share its patterns
//
// A pixel is held as PLANES floats: the joint guide's channels, then the source's. A missing one has
// NaN in the first and zero in the rest. A weight is 2^-decay, where
//
//   decay = spaceRate * (distance in pixels)^2 + (colorRate * distance in value)^2.
//
// The sums are of differences from the centre, so values far from zero keep their precision.

#define PLANES (GUIDE_CN + SOURCE_CN)
#define DISTANCE_CN (GUIDE_CN > 0 ? GUIDE_CN : SOURCE_CN)

#define JOIN_EXPANDED(a, b) a##b
#define JOIN(a, b) JOIN_EXPANDED(a, b)
// An unrolled loop, which lets small arrays stay in registers.
#define FOR_EACH(index, count) _Pragma("unroll") for (int index = 0; index < (count); ++index)

#if LANES == 1
typedef float Lanes;
#define LOAD_LANES(at) (*(at))
#define STORE_LANES(values, at) (*(at) = (values))
#define ANY_LANE(test) (test)
#else
typedef JOIN(float, LANES) Lanes;
#define LOAD_LANES(at) JOIN(vload, LANES)(0, at)
#define STORE_LANES(values, at) JOIN(vstore, LANES)(values, 0, at)
#define ANY_LANE(test) any(test)
#endif

// Floats are summed enlarged, so that tiny ones lose no bits. Where that overflows, they are summed
// again reduced. Either scale is a power of two.
#if FLOAT_SOURCE
#define FIRST_SCALE 0x1p24f
#define FIRST_INVERSE 0x1p-24f
#define TO_SOURCE_T(value) (value)
#else
#define FIRST_SCALE 1.0f
#define FIRST_INVERSE 1.0f
#define TO_SOURCE_T(value) JOIN(JOIN(convert_, SOURCE_T), _sat_rte)(value)
#endif
#define SAFE_SCALE 0x1p-28f
#define SAFE_INVERSE 0x1p28f

// The values of cv::BorderTypes.
#define BORDER_CONSTANT 0
#define BORDER_REPLICATE 1
#define BORDER_REFLECT 2
#define BORDER_WRAP 3

// A region of interest, as its parent's pixels and its own corner among them.
typedef struct
{
    __global const uchar* parent;
    int step;
    int2 size;
    int2 corner;
} Image;

typedef struct
{
    Image source;
    Image guide;
    int border;
    float missingValue;
} Inputs;

typedef struct
{
    Lanes weight;
    Lanes moment[SOURCE_CN];
} Sums;

// clang-format off
#define IMAGE_PARAMETERS(name) \
    __global const uchar* name, int name##Step, int name##Offset, int name##Rows, int name##Cols, \
    int2 name##Corner
#define IMAGE(name) {name + name##Offset, name##Step, (int2)(name##Cols, name##Rows), name##Corner}

#define SHARED_PARAMETERS \
    IMAGE_PARAMETERS(source), IMAGE_PARAMETERS(guide), \
    __global uchar* dst, int dstStep, int dstOffset, int rows, int cols, \
    int border, float missingValue, float colorRate
// clang-format on

// A device's division need not be exact.
float inverse(float scale)
{
    return scale == FIRST_SCALE ? FIRST_INVERSE : SAFE_INVERSE;
}

// The row or column that stands at a position; -1 for a constant border.
int fold(int position, int length, int border)
{
    if (position >= 0 && position < length)
        return position;
    if (border == BORDER_CONSTANT)
        return -1;
    if (border == BORDER_REPLICATE || length == 1)
        return clamp(position, 0, length - 1);
    const int repeatedEdge = border == BORDER_REFLECT ? 1 : 0;
    const int period = border == BORDER_WRAP ? length : 2 * (length - 1 + repeatedEdge);
    const int rest = position % period;
    const int phase = rest < 0 ? rest + period : rest;
    return phase < length ? phase : period - repeatedEdge - phase;
}

// The pixel's offset in bytes from the parent's first; -1 for a constant border.
int locate(const Image* image, int2 at, int border, int pixelBytes)
{
    const int x = fold(image->corner.x + at.x, image->size.x, border);
    const int y = fold(image->corner.y + at.y, image->size.y, border);
    return x < 0 || y < 0 ? -1 : y * image->step + x * pixelBytes;
}

__global const SOURCE_T* sourceAt(const Inputs* in, int offset)
{
    return (__global const SOURCE_T*)(in->source.parent + offset);
}

void readPixel(const Inputs* in, int2 at, float* pixel)
{
    const int offset = locate(&in->source, at, in->border, SOURCE_CN * sizeof(SOURCE_T));
    FOR_EACH (c, SOURCE_CN)
        pixel[GUIDE_CN + c] = offset < 0 ? 0 : sourceAt(in, offset)[c];
#if GUIDE_CN > 0
    const int guideOffset = locate(&in->guide, at, in->border, GUIDE_CN * sizeof(GUIDE_T));
    FOR_EACH (c, GUIDE_CN)
        pixel[c] =
            guideOffset < 0 ? 0 : ((__global const GUIDE_T*)(in->guide.parent + guideOffset))[c];
#endif
#if MAY_BE_MISSING
    int missing = 1;
    FOR_EACH (c, SOURCE_CN)
        missing &= pixel[GUIDE_CN + c] == in->missingValue;
    FOR_EACH (p, PLANES)
        missing |= !isfinite(pixel[p]);
    FOR_EACH (p, PLANES)
        pixel[p] = !missing ? pixel[p] : p == 0 ? NAN : 0;
#endif
}

void addNeighbour(Sums* sums, const Lanes* centre, const Lanes* neighbour, float spaceDecay,
                  float colorRate, float scale)
{
    Lanes difference[PLANES];
    FOR_EACH (p, PLANES)
        difference[p] =
            p < GUIDE_CN ? neighbour[p] - centre[p] : neighbour[p] * scale - centre[p] * scale;
#if MAY_BE_MISSING
    // So remote a value has no weight and, unlike NaN, leaves zero when multiplied by that.
    difference[0] = isnan(difference[0]) ? (Lanes)(FLT_MAX) : difference[0];
#endif
    const float rate = GUIDE_CN > 0 ? colorRate : colorRate * inverse(scale);
    Lanes decay = spaceDecay;
#if EUCLIDEAN
    FOR_EACH (p, DISTANCE_CN)
        decay += (rate * difference[p]) * (rate * difference[p]);
#else
    Lanes apart = fabs(difference[0]);
    FOR_EACH (p, DISTANCE_CN - 1)
        apart += fabs(difference[p + 1]);
    decay += (rate * apart) * (rate * apart);
#endif
    const Lanes weight = exp2(-decay); // native_exp2 promises no precision
    sums->weight += weight;
    FOR_EACH (c, SOURCE_CN)
        sums->moment[c] += weight * difference[GUIDE_CN + c];
}

// Turns the sums into results. At the first scale, a pixel that overflows in any channel gets NaN in
// all, and false is returned. At the safe scale, only those pixels are replaced.
bool finish(const Sums* sums, const Lanes* centre, float scale, Lanes* results)
{
    Lanes means[SOURCE_CN];
    Lanes zeroOrNaN = 0;
    FOR_EACH (c, SOURCE_CN)
    {
        const Lanes scaled = centre[GUIDE_CN + c] * scale + sums->moment[c] / sums->weight;
        zeroOrNaN += FLOAT_SOURCE ? 0 * scaled : 0;
        means[c] = clamp(scaled * inverse(scale), -FLT_MAX, FLT_MAX);
    }
    FOR_EACH (c, SOURCE_CN)
    {
        if (scale == FIRST_SCALE)
            results[c] = means[c] + zeroOrNaN;
        else
            results[c] = isnan(results[c]) ? means[c] : results[c];
    }
    return scale != FIRST_SCALE || !ANY_LANE(isnan(zeroOrNaN) & !isnan(centre[0]));
}

// Writes the first `count` lanes. A missing pixel is copied.
void writeLanes(const Inputs* in, int2 at, int count, const Lanes* centre, const Lanes* results,
                __global uchar* dstRow)
{
    float firstPlane[LANES];
    float values[SOURCE_CN][LANES];
    STORE_LANES(centre[0], firstPlane);
    FOR_EACH (c, SOURCE_CN)
        STORE_LANES(results[c], values[c]);
    __global SOURCE_T* out = (__global SOURCE_T*)dstRow + at.x * SOURCE_CN;
    const __global SOURCE_T* own =
        sourceAt(in, locate(&in->source, at, in->border, SOURCE_CN * sizeof(SOURCE_T)));
    for (int i = 0; i < min(count, LANES); ++i)
    {
        const bool missing = MAY_BE_MISSING && isnan(firstPlane[i]);
        FOR_EACH (c, SOURCE_CN)
            out[i * SOURCE_CN + c] = missing ? own[i * SOURCE_CN + c] : TO_SOURCE_T(values[c][i]);
    }
}

#ifndef PHASES

// The window is the pixels within `margin` along each axis, and within the root of `squaredRadius`.
// A work-group first reads its pixels and their margin into `tile`, plane by plane.
__kernel void sumWindow(SHARED_PARAMETERS, float spaceRate, int margin, int squaredRadius,
                        __local float* tile)
{
    const Inputs in = {IMAGE(source), IMAGE(guide), border, missingValue};
    const int2 group = (int2)(get_local_size(0), get_local_size(1));
    const int2 item = (int2)(get_local_id(0), get_local_id(1));
    const int2 corner = (int2)(get_group_id(0) * LANES, get_group_id(1)) * group;
    const int width = group.x * LANES + 2 * margin;
    const int height = group.y + 2 * margin;
    for (int y = item.y; y < height; y += group.y)
    {
        for (int x = item.x; x < width; x += group.x)
        {
            float pixel[PLANES];
            readPixel(&in, corner + (int2)(x, y) - margin, pixel);
            FOR_EACH (p, PLANES)
                tile[(p * height + y) * width + x] = pixel[p];
        }
    }
    barrier(CLK_LOCAL_MEM_FENCE);

    const int2 at = corner + (int2)(item.x * LANES, item.y);
    if (at.x >= cols || at.y >= rows)
        return;
    __local const float* own = tile + (item.y + margin) * width + item.x * LANES + margin;
    Lanes centre[PLANES];
    FOR_EACH (p, PLANES)
        centre[p] = LOAD_LANES(own + p * height * width);

    Lanes results[SOURCE_CN];
    for (float scale = FIRST_SCALE;; scale = SAFE_SCALE)
    {
        Sums sums = {0};
        for (int dy = -margin; dy <= margin; ++dy)
        {
            // One long sum would lose more to rounding than 16 bits allow.
            Sums row = {0};
            const int halfChord = min((int)sqrt(squaredRadius - dy * dy + 0.5f), margin);
            for (int dx = -halfChord; dx <= halfChord; ++dx)
            {
                Lanes neighbour[PLANES];
                FOR_EACH (p, PLANES)
                    neighbour[p] = LOAD_LANES(own + (p * height + dy) * width + dx);
                addNeighbour(&row, centre, neighbour, spaceRate * (dx * dx + dy * dy), colorRate,
                             scale);
            }
            sums.weight += row.weight;
            FOR_EACH (c, SOURCE_CN)
                sums.moment[c] += row.moment[c];
        }
        if (finish(&sums, centre, scale, results))
            break;
    }
    writeLanes(&in, at, cols - at.x, centre, results, dst + dstOffset + at.y * dstStep);
}

#else

// The twin of the function of this name that picks the CPU's patterns.
ulong hashed(ulong state, int value)
{
    state = (state + (uint)value + 1) * 0x9E3779B97F4A7C15UL;
    state ^= state >> 32;
    state = (state + (uint)value + 1) * 0xD6E8FEB86659FD93UL;
    return state ^ (state >> 32);
}

// Each pattern is `length` samples of x, y and spatial decay. They lie too far apart for a tile.
__kernel void sumSamples(SHARED_PARAMETERS, __global const float4* patterns, int length, int seed)
{
    const Inputs in = {IMAGE(source), IMAGE(guide), border, missingValue};
    const int2 at = (int2)(get_global_id(0), get_global_id(1));
    if (at.x >= cols || at.y >= rows)
        return;
    const int phase = at.x % PHASES;
    const ulong draws = hashed(hashed(hashed(0, seed), at.y), at.x - at.x % SEGMENT);
    const int draw = (int)((draws >> (16 * phase)) & 0xFFFF) % VARIETY;
    __global const float4* pattern = patterns + (draw * PHASES + phase) * length;

    float centre[PLANES];
    readPixel(&in, at, centre);
    float results[SOURCE_CN];
    for (float scale = FIRST_SCALE;; scale = SAFE_SCALE)
    {
        Sums sums = {1};
        for (int i = 0; i < length; ++i)
        {
            const float4 sample = pattern[i];
            float neighbour[PLANES];
            readPixel(&in, at + convert_int2(sample.xy), neighbour);
            addNeighbour(&sums, centre, neighbour, sample.z, colorRate, scale);
        }
        if (finish(&sums, centre, scale, results))
            break;
    }
    writeLanes(&in, at, 1, centre, results, dst + dstOffset + at.y * dstStep);
}

#endif
