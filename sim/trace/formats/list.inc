// One line a format: NAME.cpp in this folder defines NAME_format(). Lists keep this order.
DICECACHE_FORMAT(din)
DICECACHE_FORMAT(xdin)
DICECACHE_FORMAT(dinero_bin)
DICECACHE_FORMAT(lackey)
DICECACHE_FORMAT(champsim)
DICECACHE_FORMAT(rw)
DICECACHE_FORMAT(pin)
DICECACHE_FORMAT(pages)
