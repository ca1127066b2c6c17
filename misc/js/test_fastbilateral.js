// usage: node test_fastbilateral.js MODULE, where MODULE is an opencv.js with this module in it.

const assert = require('assert');
const path = require('path');

function test(cv) {
    // A step, with a ripple that is far under sigmaColor.
    const side = 32;
    const level = (i) => (i % side < side / 2 ? 50 : 200);
    const image = new cv.Mat(side, side, cv.CV_8UC1);
    image.data.forEach((_, i) => (image.data[i] = level(i) + ((i + (i >> 5)) % 2 ? 3 : -3)));
    const assertStep = (result) => {
        assert.strictEqual(result.data.length, side * side);
        result.data.forEach((value, i) => assert(Math.abs(value - level(i)) <= 1, `pixel ${i}`));
    };

    const result = new cv.Mat();
    cv.ximgproc_fastBilateralFilter(image, result, 9, 25, 3);
    assertStep(result);

    const filter = new cv.ximgproc_FastBilateralFilter(0, 25, 3);
    filter.setMethod(cv.FBF_METHOD_EXACT);
    assert.strictEqual(filter.getMethod(), 1);
    const exact = new cv.Mat();
    filter.filter(image, exact);
    assertStep(exact);
    console.log('called from JavaScript: OK');
}

require(path.resolve(process.argv[2]))().then(test).catch((error) => {
    console.error(error);
    process.exit(1);
});
