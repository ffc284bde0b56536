// As a preprocessor leaves it, and as Windows saves it: CRLF and a legacy code page.
RWStructuredBuffer<float> data : register(u0);
#line 38 "waves.hlsli"
float wave(float x)
{
	float s = sin(x); // é
	return frac(s);
}
#line 99 "unroll.hlsl"
[numthreads(1, 1, 1)] void main()
{
	float sum = data[0];
	[unroll] for (int i = 0; i < 3; i++) {
		sum = sqrt(wave(sum));
	}
	data[0] = sum *
		data[1];
}
